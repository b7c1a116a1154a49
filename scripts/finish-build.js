// What the build does after the compiler: the templates, the schemas, and the command's mode.
import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { PRECOMPILED_PATH, precompiledModule } from '../dist/emit/precompiled.js';
import { shippedFile, shippedPath } from '../dist/emit/templates.js';
import { jsonSchema, SCHEMA_KINDS } from '../dist/formats/json-schema.js';

const files = readdirSync(shippedPath('templates'), { recursive: true }).filter((file) => file.endsWith('.hbs'));
const templates = files
  .sort()
  .map((file) => ({ name: file.slice(0, -'.hbs'.length), text: shippedFile(`templates/${file}`) }));
for (const kind of SCHEMA_KINDS) writeFileSync(shippedPath(`dist/${kind}.schema.json`), jsonSchema(kind));
chmodSync(shippedPath('dist/cli/main.js'), 0o755);
// Last, since its date tells prepare.js that the build is whole.
writeFileSync(PRECOMPILED_PATH, precompiledModule(templates));
