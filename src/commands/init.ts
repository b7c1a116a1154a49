import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, extname, parse } from 'node:path';
import { render, shippedFile, shippedPath } from '../emit/templates.js';
import { InputError } from '../errors.js';
import { jsonSchema } from '../formats/json-schema.js';
import { safeName } from '../formats/names.js';
import { checkWritable, writeFolder } from '../formats/output-folder.js';
import { quoted } from '../formats/text-file.js';

const SCHEMA_FILE = 'liftgen-spec.schema.json';

export interface InitOptions {
  /** One of the example specs, such as `modulated-8`, in the place of the starter. */
  readonly example?: string;
}

export interface InitResult {
  readonly file: string;
  /** What the CLI prints. */
  readonly summary: string;
}

function exampleText(name: string): string {
  const names = readdirSync(shippedPath('examples')).flatMap((file) =>
    extname(file) === '.yaml' ? parse(file).name : [],
  );
  if (!names.includes(name))
    throw new InputError(`--example ${quoted(name)}: there is no such example; choose from ${names.sort().join(', ')}`);
  return `# yaml-language-server: $schema=${SCHEMA_FILE}\n${shippedFile(`examples/${name}.yaml`)}`;
}

/** Writes a commented spec to start from, and beside it the schema that gives editors completion. */
export function init(file = 'spec.yaml', { example }: InitOptions = {}): InitResult {
  if (!/^\.ya?ml$/i.test(extname(file)))
    throw new InputError(`${file}: a spec with comments is YAML; end its name with .yaml`);
  if (existsSync(file))
    throw new InputError(`${file}: it is there already, and will not be replaced; give another name`);
  const name = /^spec$/i.test(parse(file).name) ? 'bank' : safeName(parse(file).name);
  const text = example === undefined ? render('init/spec.yaml', { name, schema: SCHEMA_FILE }) : exampleText(example);
  checkWritable(dirname(file), [SCHEMA_FILE], 'start in another folder');
  writeFolder(
    dirname(file),
    new Map([
      [basename(file), text],
      [SCHEMA_FILE, jsonSchema('spec')],
    ]),
  );
  return { file, summary: `Wrote ${file}, and ${SCHEMA_FILE} for your editor. Edit it, and run liftgen build on it.` };
}
