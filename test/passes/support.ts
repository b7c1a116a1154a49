import { expect } from 'vitest';
import { faultsIn } from '../../src/passes/inspect.js';

/** An observer that runs the checker after each pass. */
export const expectNoFault = (pass, result) => expect(faultsIn(result), `after ${pass}`).toEqual([]);
