// The few figures by which a ladder is compared before and after its coefficients are quantised.
import { detailLeaks, measureChannels } from './channels.js';
import { codingGainDb } from './coding-gain.js';
import { responseTo } from './demands.js';
import type { Figures } from './findings.js';
import type { Level } from './level.js';
import { unitFilters } from './loss.js';
import { fromDb } from './response.js';

/** Real coefficients are stored to some 14 digits, so their zeros are counted to this depth. */
const REAL_ZEROS_DB = 100;
const MAX_MOMENTS = 12;

function channelFigures({ ladder, channelResponse, bank }: Level, isReal: boolean): Figures {
  const { stopbandDb, codingGainDb } = measureChannels(ladder, channelResponse?.transition);
  const [low, ...others] = stopbandDb;
  const allowed = isReal ? fromDb(-REAL_ZEROS_DB) : 0;
  const moments = [...detailLeaks(ladder, (bank?.order ?? MAX_MOMENTS) - 1), Infinity].findIndex(
    (leak) => leak > allowed,
  );
  const pair = [low, Math.min(...others)] as const;
  return { stopbandDb: channelResponse && pair.every(Number.isFinite) ? pair : undefined, moments, codingGainDb };
}

/** Undefined for two channels that have no band edges to be measured by. */
export function figuresOf(level: Level, isReal = false): Figures | undefined {
  const { ladder, response: demands } = level;
  if (ladder.channels > 2) return channelFigures(level, isReal);
  if (!demands) return undefined;
  const given = demands.zerosToleranceDb;
  const zerosToleranceDb = isReal ? Math.min(given ?? Infinity, REAL_ZEROS_DB) : given;
  const { stopbandDb, passbandRippleDb, zeros } = responseTo({ ...demands, zerosToleranceDb }, ladder);
  return { stopbandDb, passbandRippleDb, zeros, codingGainDb: codingGainDb(unitFilters(ladder)) };
}
