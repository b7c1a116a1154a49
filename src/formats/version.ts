import { InputError } from '../errors.js';
import { complaint, numberAt, type Source } from './source.js';

/** Of design files; a manifest or an index of bands that states none has it too. It rises only when an older liftgen would misread one. */
export const FORMAT = 1;

/** Before any other check, since a newer file may break them all. */
export function checkVersion(source: Source): Source {
  const format = numberAt(source, 'format') ?? FORMAT;
  if (format > FORMAT)
    throw new InputError(
      complaint(source, ['format'], `is ${format}, newer than this liftgen's ${FORMAT}; upgrade liftgen`),
    );
  return source;
}
