// The skid buffer: a spare register and a multiplexer for each word that drives the output port.
import type { Netlist, Word } from '../netlist/netlist.js';
import { longest } from './section-view.js';

/** A word of the last stage as the port shows it. */
export const atPort = ({ words, hasSkid }: Netlist, word: number): Pick<Word, 'name' | 'width'> => ({
  name: `${words[word].name}${hasSkid ? '_port' : ''}`,
  width: words[word].width,
});

export function skidView(netlist: Netlist): object[] | false {
  const { words, outputs, sidebands, hasSkid } = netlist;
  const held = [...outputs.flatMap(({ word, keep }) => [word, keep]), ...sidebands.outputs.map(({ word }) => word)];
  const places = held.flatMap((word) => word ?? []);
  const msbWidth = longest(places.map((word) => words[word].width - 1));
  const nameWidth = longest(places.map((word) => atPort(netlist, word).name));
  return (
    hasSkid &&
    places.map((word) => {
      const { name, type, width } = words[word];
      return {
        ...{ name, spare: `${name}_skid`, shown: atPort(netlist, word).name, nameWidth },
        ...{ type, msb: width - 1, msbWidth, typeWidth: 'signed [:0]'.length + msbWidth },
      };
    })
  );
}
