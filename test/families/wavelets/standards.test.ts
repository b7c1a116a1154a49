import { describe, expect, test } from 'vitest';
import { emit } from '../../../src/commands/emit.js';
import { run } from '../../../src/commands/run.js';
import { execute, tempFolder, writeIn } from '../../support.js';
import { designed } from './support.js';

const SIGNAL = [10, -3, 7, 22, -15, 4, 9, -8];

// With preShift 0. From OpenJPEG, xbarin02/ccsds and the BBC's VC-2 conformance software; vc2-5 from its formula alone.
const PRESETS = [
  { name: 'jpeg2000-5/3', boundary: 'mirror', preShift: 0, low: [5, 11, -7, 7], high: [-11, 26, 7, -17] },
  { name: 'ccsds-9/7', boundary: 'mirror', preShift: 0, low: [3, 11, -6, 6], high: [-13, 28, 8, -20] },
  { name: 'vc2-0', boundary: 'clamp', preShift: 1, low: [4, 11, -6, 6], high: [-13, 28, 8, -19] },
  { name: 'vc2-1', boundary: 'clamp', preShift: 1, low: [4, 11, -7, 7], high: [-12, 26, 7, -17] },
  { name: 'vc2-2', boundary: 'clamp', preShift: 1, low: [2, 11, -4, 6], high: [-13, 28, 8, -19] },
  { name: 'vc2-3', boundary: 'clamp', preShift: 0, low: [4, 15, -5, 1], high: [-13, 15, 19, -17] },
  { name: 'vc2-4', boundary: 'clamp', preShift: 1, low: [4, 15, -5, 1], high: [-13, 15, 19, -17] },
  { name: 'vc2-5', boundary: 'clamp', preShift: 0, low: [3, 18, 3, 3], high: [-9, 16, 4, -10] },
  { name: 'vc2-6', boundary: 'clamp', preShift: 1, low: [2, 13, -4, 5], high: [-12, 25, 7, -19] },
];

const BEATS = [0, 2, 4, 6].map((i) =>
  [SIGNAL[i + 1], SIGNAL[i]].map((x) => (x & 0xffff).toString(16).padStart(4, '0')).join(''),
);
const bandsOf = (design, signal) => run(design, signal).bands.map(({ samples }) => samples.map(Number));

/** Benches of the test's own, which send one frame and print each output beat in binary. */
const BENCHES = {
  verilog(folder, { top, verilog }, bits) {
    const bench = `module bench;
      reg clk = 0; integer tick = 0, sent = 0; wire ready, valid; wire [${bits - 1}:0] data;
      wire [127:0] frame = 128'h${BEATS.toReversed().join('')};
      wire offers = tick > 3 && sent < 4;
      always #1 clk = !clk;
      ${top} core (.clk(clk), .rst(tick < 3), .s_axis_tdata(frame[32 * (sent % 4) +: 32]), .s_axis_tvalid(offers),
        .s_axis_tready(ready), .s_axis_tlast(sent == 3), .s_axis_tkeep(4'hf),
        .m_axis_tdata(data), .m_axis_tvalid(valid), .m_axis_tready(1'b1));
      always @(posedge clk) begin
        tick <= tick + 1;
        if (offers && ready) sent <= sent + 1;
        if (tick > 3 && valid) $display("beat %b", data);
        if (tick == 100) $finish;
      end
    endmodule`;
    execute('iverilog', ['-o', 'bench.vvp', ...verilog, writeIn(folder, 'bench.v', bench)], { cwd: folder });
    return execute('vvp', ['bench.vvp'], { cwd: folder }).stdout;
  },
  vhdl(folder, { top, vhdl }, bits) {
    const bench = `library ieee; use ieee.std_logic_1164.all;
      entity bench is end;
      architecture a of bench is
        type beats is array (0 to 3) of std_logic_vector(31 downto 0);
        constant frame : beats := (${BEATS.map((beat) => `x"${beat}"`).join(', ')});
        signal clk, rst, offers, last, ready, valid : std_logic := '0';
        signal tick, sent : natural := 0;
        signal beat : std_logic_vector(31 downto 0);
        signal data : std_logic_vector(${bits - 1} downto 0);
      begin
        clk <= not clk after 1 ns when tick < 100;
        rst <= '1' when tick < 3 else '0';
        offers <= '1' when tick > 3 and sent < 4 else '0';
        last <= '1' when sent = 3 else '0';
        beat <= frame(sent mod 4);
        core : entity work.${top} port map (clk => clk, rst => rst, s_axis_tdata => beat, s_axis_tvalid => offers,
          s_axis_tready => ready, s_axis_tlast => last, s_axis_tkeep => "1111",
          m_axis_tdata => data, m_axis_tvalid => valid, m_axis_tready => '1');
        process (clk) begin
          if rising_edge(clk) then
            tick <= tick + 1;
            if offers = '1' and ready = '1' then sent <= sent + 1; end if;
            if tick > 3 and valid = '1' then report "beat " & to_string(data); end if;
          end if;
        end process;
      end;`;
    const files = [...vhdl, writeIn(folder, 'bench.vhd', bench)];
    const { stdout, stderr } = execute('ghdl', ['-c', '--std=08', ...files, '-r', 'bench'], { cwd: folder });
    return stdout + stderr;
  },
};

describe.each(PRESETS)('$name', ({ name, boundary, preShift, low, high }) => {
  test('has its boundary and preShift, and gives the known answers in the model and in both languages', async () => {
    const { design } = await designed(name);
    expect([design.hardware.boundary, design.preShift]).toEqual([boundary, preShift]);
    const unshifted = { ...design, preShift: 0 };
    expect(bandsOf(unshifted, SIGNAL)).toEqual([low, high]);

    const { folder, manifest } = emit(unshifted, { out: tempFolder() });
    const { outputs } = manifest.analysis;
    const bits = outputs[1].lsb + 8 * Math.ceil(outputs[1].width / 8);
    for (const [language, simulate] of Object.entries(BENCHES)) {
      const beats = [...simulate(folder, manifest.analysis, bits).matchAll(/beat ([01]+)$/gm)].map(([, word]) =>
        BigInt(`0b${word}`),
      );
      const bands = outputs.map(({ lsb, width }) =>
        beats.map((beat) => Number(BigInt.asIntN(width, beat >> BigInt(lsb)))),
      );
      expect(bands, language).toEqual([low, high]);
    }
  });
});

test("jpeg2000-5/3 gives OpenJPEG's answer on an odd length", async () => {
  expect(bandsOf((await designed('jpeg2000-5/3')).design, SIGNAL.slice(0, 7))).toEqual([
    [5, 11, -7, 13],
    [-11, 26, 7],
  ]);
});

test("another boundary than the standard's is used only when asked for, and with a warning", async () => {
  const own = await designed({ wavelet: 'vc2-1', hardware: { inputWidth: 10 } });
  const other = await designed({ wavelet: 'vc2-1', hardware: { boundary: 'none' } });
  expect([own, other].map(({ design }) => design.hardware.boundary)).toEqual(['clamp', 'none']);
  expect([own, other].map(({ messages }) => /warning: vc2-1 has boundary clamp/.test(messages.join()))).toEqual([
    false,
    true,
  ]);
});
