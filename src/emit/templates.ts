import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import Handlebars from 'handlebars';
import { optionsFor, precompiled } from './precompiled.js';

const ROOT = new URL('../../', import.meta.url);
const engine = Handlebars.create();
const compiled = new Map<string, Handlebars.TemplateDelegate>();

// Verilog's own braces would be read as Handlebars'.
engine.registerHelper('braces', function (this: unknown, options: Handlebars.HelperOptions) {
  return `{${options.fn(this)}}`;
});
// A user's text in Markdown.
engine.registerHelper('plain', (text: string) => text.replace(/\p{Cc}/gu, ' ').replace(/[\\`*_[\]<>|&!#~]/g, '\\$&'));
engine.registerHelper('is', (a: unknown, b: unknown) => a === b);
engine.registerHelper('left', (text: unknown, width: number) => String(text).padEnd(width));
engine.registerHelper('right', (text: unknown, width: number) => String(text).padStart(width));

export const shippedPath = (path: string): string => fileURLToPath(new URL(path, ROOT));

/** A file that ships with liftgen, by its path from the package's root. */
export const shippedFile = (path: string): string => readFileSync(new URL(path, ROOT), 'utf8').replaceAll('\r\n', '\n');

function compile(name: string, text: string): Handlebars.TemplateDelegate {
  const ready = precompiled(name, text);
  return ready ? engine.template(ready) : engine.compile(text, optionsFor(name));
}

/** A file `_name.hbs` is the partial `folder/name`. */
function registerPartials(folder: string): void {
  for (const file of readdirSync(new URL(`templates/${folder}`, ROOT)).filter((name) => name.startsWith('_'))) {
    const text = shippedFile(`templates/${folder}/${file}`);
    const name = `${folder}/${file.slice(1, -'.hbs'.length)}`;
    if (!(name in engine.partials)) engine.registerPartial(name, compile(name, text));
  }
}

export function render(template: `${string}/${string}`, view: object): string {
  let print = compiled.get(template);
  if (!print) {
    registerPartials(template.split('/')[0]);
    compiled.set(template, (print = compile(template, shippedFile(`templates/${template}.hbs`))));
  }
  return print(view);
}
