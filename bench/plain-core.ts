// The yardstick: a stream's analysis core as one would write it from a table of taps, with `*`.
import Handlebars from 'handlebars';
import type { DesignFile, EmitResult } from '../src/index.js';

const TEMPLATE = `module {{top}} (
  input wire clk, input wire rst,
  input wire [{{inputMsb}}:0] s_axis_tdata, input wire s_axis_tvalid, output wire s_axis_tready,
  output wire [{{outputMsb}}:0] m_axis_tdata, output wire m_axis_tvalid, input wire m_axis_tready
);
  reg [{{stages}}:1] valid;
  wire advance = m_axis_tready || !m_axis_tvalid;
  wire [{{stages}}:0] load = advance ? {valid, s_axis_tvalid} : 0;
  always @(posedge clk) if (rst) valid <= 0; else if (advance) valid <= load;
  assign s_axis_tready = advance;
  assign m_axis_tvalid = valid[{{stages}}];
{{#each lines}}
  {{this}}
{{/each}}
endmodule
`;

/** One stage a step, with the ports, the widths, the lags and the output bits of liftgen's core for the same design. */
export function plainCore({ steps }: DesignFile, { analysis }: EmitResult['manifest']): string {
  const laneMsb = ({ lsb, width }: { lsb: number; width: number }): number => lsb + 8 * Math.ceil(width / 8) - 1;
  const channels = analysis.inputs.map(({ name, width }) => ({ name, width, lag: 0 }));
  const lines = analysis.inputs.map(
    ({ name, lsb, width }) => `wire signed [${width - 1}:0] ${name} = s_axis_tdata[${lsb + width - 1}:${lsb}];`,
  );
  steps.forEach((step, stage) => {
    if (!('taps' in step) || !step.taps || step.source === undefined || step.first === undefined)
      throw new Error('the plain core is for steps with one source');
    const { target, source, sign, first, taps, shift, offset } = step;
    const declared = new Set<string>();
    const past = (channel: number, age: number): string => {
      const { name, width } = channels[channel];
      if (age === 0) return name;
      const own = `${name}_${age}`;
      const before = past(channel, age - 1);
      const update = `always @(posedge clk) if (rst) ${own} <= 0; else if (load[${stage}]) ${own} <= ${before};`;
      if (!declared.has(own)) lines.push(`reg signed [${width - 1}:0] ${own};`, update);
      declared.add(own);
      return own;
    };
    const ready = channels[source].lag + first + taps.length - 1;
    const lag = Math.max(ready, channels[target].lag);
    const products = taps.map((tap, k) => `${past(source, lag - ready + taps.length - 1 - k)} * ${tap}`);
    const lifted = `${past(target, lag - channels[target].lag)} ${sign > 0 ? '+' : '-'} (sum${stage} >>> ${shift})`;
    const { width } = analysis.outputs[target];
    lines.push(`wire signed [${width + shift}:0] sum${stage} = ${offset} + ${products.join(' + ')};`);
    channels.forEach((channel, c) => {
      const next = { ...channel, name: `${analysis.inputs[c].name}${stage + 1}`, ...(c === target && { width, lag }) };
      lines.push(`reg signed [${next.width - 1}:0] ${next.name};`);
      lines.push(`always @(posedge clk) if (load[${stage}]) ${next.name} <= ${c === target ? lifted : channel.name};`);
      channels[c] = next;
    });
  });
  analysis.outputs.forEach((lane, c) =>
    lines.push(`assign m_axis_tdata[${laneMsb(lane)}:${lane.lsb}] = ${channels[c].name};`),
  );
  const [inputMsb, outputMsb] = [analysis.inputs, analysis.outputs].map((lanes) => laneMsb(lanes[1]));
  const view = { top: analysis.top, stages: steps.length, inputMsb, outputMsb, lines };
  return Handlebars.compile(TEMPLATE, { noEscape: true })(view);
}
