// Compiling the templates takes a fifth of an emit, so the build does it. They are found by their text: one that was edited
// since is compiled afresh.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import Handlebars from 'handlebars';

export const PRECOMPILED_PATH = fileURLToPath(new URL('precompiled-templates.cjs', import.meta.url));

/** With `strict`, a name that the view lacks is an error, not empty text. Only HTML is escaped. */
export const optionsFor = (name: string): CompileOptions => ({ noEscape: !name.endsWith('.html'), strict: true });

const keyOf = (name: string, text: string): string =>
  createHash('sha256')
    .update(JSON.stringify([Handlebars.VERSION, optionsFor(name), text]))
    .digest('hex');

/** The text of the module at PRECOMPILED_PATH. */
export function precompiledModule(templates: readonly { name: string; text: string }[]): string {
  const entries = templates.map(
    ({ name, text }) => `'${keyOf(name, text)}': ${Handlebars.precompile(text, optionsFor(name)) as string},\n`,
  );
  return `module.exports = {\n${entries.join('')}};\n`;
}

export function precompiled(name: string, text: string): TemplateSpecification | undefined {
  if (!existsSync(PRECOMPILED_PATH)) return undefined;
  const all = createRequire(import.meta.url)(PRECOMPILED_PATH) as Partial<Record<string, TemplateSpecification>>;
  return all[keyOf(name, text)];
}
