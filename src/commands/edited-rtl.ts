import { dirname } from 'node:path';
import { staleFiles } from '../formats/stale-files.js';
import type { DeviceUnderTest } from '../verify/device-under-test.js';
import { productOf } from './product.js';

/** An edit may be meant, and another release may word the same cores differently, so this is no failure. */
export function warnOfEditedRtl({ folder, design }: DeviceUnderTest, warn: (message: string) => void): void {
  const stale = staleFiles(folder, productOf(design).rtl(), [], () => true);
  if (stale.length === 0) return;
  const [{ path, reason }] = stale;
  const others = stale.length > 1 ? `, and ${stale.length - 1} more in ${dirname(path)} differ` : '';
  warn(
    `warning: the RTL is not what design.json gives: ${path} ${reason}${others}. ` +
      'It is checked as it is; liftgen emit would write it afresh',
  );
}
