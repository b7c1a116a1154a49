// The last step of the build.
import { readdirSync, writeFileSync } from 'node:fs';
import { PRECOMPILED_PATH, precompiledModule } from '../dist/emit/precompiled.js';
import { shippedFile, shippedPath } from '../dist/emit/templates.js';

const files = readdirSync(shippedPath('templates'), { recursive: true }).filter((file) => file.endsWith('.hbs'));
const templates = files
  .sort()
  .map((file) => ({ name: file.slice(0, -'.hbs'.length), text: shippedFile(`templates/${file}`) }));
writeFileSync(PRECOMPILED_PATH, precompiledModule(templates));
