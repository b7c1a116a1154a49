// The order in which a frame's samples pass a port.
import type { ImageDesign } from '../../ladder/design.js';
import { imageBands, placesOf } from '../../ladder/image/bands.js';
import { plus, volumeOf } from '../../ladder/image/lattices.js';
import { octavesOf } from '../../ladder/image/passes.js';
import { bandLags, scheduleOf } from '../../ladder/image/schedule.js';
import type { Point } from '../../ladder/ladder.js';

/** An entry for each beat. */
export interface Order {
  readonly places: Int32Array;
  /** They rise with time, and compare between the ports of one frame. */
  readonly positions: Int32Array;
  readonly bands: Uint8Array;
  readonly lasts: Uint8Array;
}

export interface Orders {
  /** The raster whose points the positions count. */
  readonly scan: Point;
  readonly given: Order;
  readonly bands: Order;
  readonly rebuilt: Order;
}

interface Part {
  readonly places: Int32Array;
  readonly lag: Point;
  /** The columns between two samples of a line. */
  readonly spacing: number;
}

function orderOf(size: Point, scan: Point, parts: readonly Part[]): Order {
  const count = volumeOf(size);
  const positionOf = new Int32Array(count);
  const partOf = new Uint8Array(count);
  parts.forEach(({ places, lag }, part) => {
    for (const place of places) {
      for (let axis = 0, rest = place, pitch = 1; axis < size.length; pitch *= scan[axis++]) {
        positionOf[place] += ((rest % size[axis]) + lag[axis]) * pitch;
        rest = Math.floor(rest / size[axis]);
      }
      partOf[place] = part;
    }
  });
  // The scan can be far larger than the frame, so the samples are sorted and the scan is not walked.
  const keys = new Float64Array(count).map((_, place) => positionOf[place] * count + place).sort();
  const places = new Int32Array(count).map((_, beat) => keys[beat] % count);
  const endsLine = (place: number): boolean => (place % size[0]) + parts[partOf[place]].spacing >= size[0];
  return {
    places,
    positions: places.map((place) => positionOf[place]),
    bands: new Uint8Array(count).map((_, beat) => partOf[places[beat]]),
    lasts: new Uint8Array(count).map((_, beat) => Number(endsLine(places[beat]))),
  };
}

/** It remembers each size. */
export function ordersFor(design: ImageDesign): (size: Point) => Orders {
  const octaves = octavesOf(design);
  const schedule = scheduleOf(octaves, design.hardware.boundary);
  const known = new Map<string, Orders>();
  const lags = bandLags(octaves, schedule);
  const { exit } = schedule.synthesis[0];
  const made = (size: Point): Orders => {
    const scan = plus(size, exit);
    const places = new Int32Array(volumeOf(size)).map((_, place) => place);
    const bands = imageBands(octaves).map((band) => {
      const { stride, period } = octaves[band.octave];
      return { places: placesOf(octaves, band, size), lag: lags[band.octave], spacing: stride[0] * period[0] };
    });
    const [given, rebuilt] = [exit.map(() => 0), exit].map((lag) => orderOf(size, scan, [{ places, lag, spacing: 1 }]));
    return { scan, given, bands: orderOf(size, scan, bands), rebuilt };
  };
  return (size) => known.get(size.join()) ?? (known.set(size.join(), made(size)).get(size.join()) as Orders);
}
