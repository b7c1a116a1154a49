import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function isOnPath(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) =>
    [program, `${program}.exe`].some((file) => {
      try {
        accessSync(join(folder, file), constants.X_OK);
        return statSync(join(folder, file)).isFile();
      } catch {
        return false;
      }
    }),
  );
}
