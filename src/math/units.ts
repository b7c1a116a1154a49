// Frequencies as engineers write them.

const UNITS = [
  { name: 'GHz', exponent: 9 },
  { name: 'MHz', exponent: 6 },
  { name: 'kHz', exponent: 3 },
  { name: 'Hz', exponent: 0 },
];

export const FREQUENCY = /^\s*(\d+\.?\d*|\.\d+)(?:[eE]([-+]?\d+))?\s*([kKMGg]?[hH][zZ]|mhz)\s*$/;

/** The hertz of a text such as "145 MHz". No one means millihertz by "mhz", but "mHz" is refused. */
export function parseFrequency(text: string): number | undefined {
  const [, digits, power = '0', name = ''] = FREQUENCY.exec(text) ?? [];
  const unit = UNITS.find((known) => known.name.toLowerCase() === name.toLowerCase());
  // Moving the point in the text keeps 148.5 MHz a whole number.
  return unit && Number(`${digits}e${Number(power) + unit.exponent}`);
}

export function frequencyText(hertz: number): string {
  const { name, exponent } = UNITS.find((unit) => hertz >= 10 ** unit.exponent) ?? UNITS[UNITS.length - 1];
  return `${Number((hertz / 10 ** exponent).toPrecision(12))} ${name}`;
}
