import { describe, expect, test } from 'vitest';
import { inFullRun, liftgen } from '../support.js';
import { edit, emitLegall } from './folders.js';

const FAULTS = [
  {
    fault: 'a wrong sign',
    core: 'legall_synthesis',
    v: [/(step1_odd += .*) \+ /, '$1 - '],
    vhd: [/(step1_odd +<= .*) \+ /, '$1 - '],
    stimulus: 'impulses',
  },
  {
    fault: 'a word one bit short',
    core: 'legall_analysis',
    v: [/\[17:0\]( step2_sum +=.*\n(?:.*\n)*?.*)step2_sum\[17:1\]/, '[16:0]$1{step2_sum[16], step2_sum[16:1]}'],
    vhd: [/step2_sum\(17 downto 1\)/, 'resize(step2_sum(16 downto 1), 17)'],
    stimulus: '[\\w-]+',
  },
  {
    fault: 'a lost stall',
    core: 'legall_analysis',
    v: [/if \(load\[2\]\)/, 'if (valid[2])'],
    vhd: [/if load\(2\) =/, 'if valid(2) ='],
    stimulus: 'stalls',
  },
  {
    fault: 'a missing reset',
    core: 'legall_analysis',
    v: [/ +even_r1 +<= 16'sd0;\n/, ''],
    vhd: [/ +even_r1 +<= \(others => '0'\);\n/, ''],
    stimulus: '[\\w-]+',
  },
];

describe.each(FAULTS)('$fault', ({ fault, core, stimulus, ...edits }) => {
  // These two build for seconds, and differ from the others only in their timing and their first state.
  const built = /stall|reset/.test(fault) ? ['verilator', ...inFullRun('builtin')] : inFullRun('verilator', 'builtin');
  test.each(['icarus', 'ghdl', ...built])('fails in %s, which says where', (sim) => {
    const folder = emitLegall();
    const extension = sim === 'ghdl' ? 'vhd' : 'v';
    edit(folder, `rtl/${core}.${extension}`, ...edits[extension]);
    const { status, stdout } = liftgen(['verify', folder, '--sim', sim]);

    const lanes = '(\\w+ (?:-?\\d+|undefined), \\w+ (?:-?\\d+|undefined))';
    const message = new RegExp(`^ +${core}, stimulus ${stimulus}, beat \\d+: got ${lanes}; expected ${lanes}$`, 'm');
    expect(stdout).toMatch(message);
    const [, got, expected] = message.exec(stdout);
    expect(got).not.toBe(expected);
    expect(stdout).not.toContain('PASS');
    expect(status).toBe(1);
  });
});

test.each([
  ['never gives a beat', /m_axis_tvalid = .*;/, "m_axis_tvalid = 1'b0;", 'no beat came in time'],
  ['waits for tready', /m_axis_tvalid = (.*);/, 'm_axis_tvalid = $1 && m_axis_tready;', 'no beat came in time'],
  ['drops a stalled beat', /advance += .*;/, "advance = 1'b1;", 'stimulus stalls'],
  ['leaves tvalid unreset', /valid <= 4'd0;/, '', 'tvalid or tready is undefined'],
  ['does not compile', /endmodule/, '', 'was not simulated: iverilog failed'],
  ["has a word processor's minus sign", /\} - \{/, '} \u2212 {', 'was not simulated: iverilog failed'],
])('a core that %s fails', (_, pattern, replacement, message) => {
  const folder = emitLegall();
  edit(folder, 'rtl/legall_analysis.v', pattern, replacement);
  expect(liftgen(['verify', folder, '--sim', 'icarus'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(message),
  });
});

test('cores that no longer match design.json fail, though the vectors in sim/ still agree with them', () => {
  const folder = emitLegall();
  edit(folder, 'design.json', /"offset": 2/, '"offset": 1');
  expect(liftgen(['verify', folder, '--sim', 'icarus'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/legall_analysis, stimulus impulses, beat \d+/),
  });
});
