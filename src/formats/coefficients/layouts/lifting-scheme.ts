// How MATLAB displays a liftingScheme, and the cell array of the older liftwave. Both kinds of step add there, and a
// step's coefficients run from the power MaxOrder downwards, which is from the newest sample to the oldest.
import { InputError } from '../../../errors.js';
import { quoted } from '../../text-file.js';
import type { PlacedRow } from '../rows.js';
import { coefficientAt, type LayoutReader } from './layout.js';

const STEP = /Type\s*:\s*'(predict|update)'\s*Coefficients\s*:\s*([^:]*?)\s*MaxOrder\s*:\s*([+-]?\d{1,4})(?![\d.])/gi;
const OLDER_STEP = /'([dp])'\s*\[([^\]]*)\]\s*\[\s*([+-]?\d{1,4})\s*\]/g;
/** All else that those displays hold. */
const SURROUNDINGS =
  /^(>>.*|[%#].*|\w+ =( \{\.*)?|\};?|(Wavelet|LiftingSteps|NormalizationFactors|CustomLowpassFilter|Details of LiftingSteps)\s*:.*|(\[[^\]]*\]\s*){2}\[\s*\]|.*(struct|liftingScheme).* with .*:)?$/;

export const liftingScheme: LayoutReader = ({ path, lines, note }) => {
  const text = lines.join('\n');
  const pattern = /^\s*MaxOrder\s*:/im.test(text) ? STEP : /^\s*'[dp]'\s*\[/m.test(text) ? OLDER_STEP : undefined;
  if (!pattern) return undefined;
  const rest = text.replace(pattern, (step) => step.replace(/[^\n]/g, '')).split('\n');
  const stray = rest.findIndex((line) => !SURROUNDINGS.test(line.trim()));
  if (stray >= 0)
    throw new InputError(
      `${path}:${stray + 1}: ${quoted(rest[stray].trim())} is no part of a whole step; each needs Type, Coefficients and MaxOrder`,
    );
  note("the steps are read as MATLAB's, which all add, with the newest tap first");
  if (/NormalizationFactors|\[\s*\]/.test(text)) note('its normalisation is left to scaling and lowGain');
  return [...text.matchAll(pattern)].map(({ 1: type, 2: coefficients, 3: maxOrder, index }): PlacedRow => {
    const place = `${path}:${text.slice(0, index).split('\n').length}`;
    if (/double/.test(coefficients))
      throw new InputError(
        `${place}: MATLAB has left these coefficients out; print them with disp, and write them here`,
      );
    const taps = (coefficients.match(/[^\s,[\]]+/g) ?? []).map((word) => coefficientAt(word, place)).reverse();
    const isPredict = /^(predict|d)$/i.test(type);
    return {
      place,
      label: isPredict ? 'predict' : 'update',
      first: Number(maxOrder) - taps.length + 1,
      taps: isPredict ? taps.map((tap) => -tap) : taps,
    };
  });
};
