import * as z from 'zod';
import { mustBe } from './fields.js';
import { quoted } from './text-file.js';

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

// IEEE 1364-2005, annex B.
const VERILOG = words(`
  always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config deassign default defparam design
  disable edge else end endcase endconfig endfunction endgenerate endmodule endprimitive endspecify endtable endtask
  event for force forever fork function generate genvar highz0 highz1 if ifnone incdir include initial inout input
  instance integer join large liblist library localparam macromodule medium module nand negedge nmos nor
  noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown pullup
  pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1
  scalared showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table task time tran tranif0
  tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor`);

// IEEE 1800-2017, annex B, beyond Verilog's.
const SYSTEM_VERILOG = words(`
  accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof bit break byte chandle
  checker class clocking const constraint context continue cover covergroup coverpoint cross dist do endchecker endclass
  endclocking endgroup endinterface endpackage endprogram endproperty endsequence enum eventually expect export extends
  extern final first_match foreach forkjoin global iff ignore_bins illegal_bins implements implies import inside int
  interconnect interface intersect join_any join_none let local logic longint matches modport nettype new nexttime null
  package packed priority program property protected pure rand randc randcase randsequence ref reject_on restrict return
  s_always s_eventually s_nexttime s_until s_until_with sequence shortint shortreal soft solve static string strong
  struct super sync_accept_on sync_reject_on tagged this throughout timeprecision timeunit type typedef union unique
  unique0 until until_with untyped var virtual void wait_order weak wildcard with within`);

// IEEE 1076-2008, 15.10, and the two words that 1076-2019 adds.
const VHDL = words(`
  abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer bus
  case component configuration constant context cover default disconnect downto else elsif end entity exit fairness file
  for force function generate generic group guarded if impure in inertial inout is label library linkage literal loop
  map mod nand new next nor not null of on open or others out package parameter port postponed private procedure process
  property protected pure range record register reject release rem report restrict restrict_guarantee return rol ror
  select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected units until
  use variable view vmode vprop vunit wait when while with xnor xor`);

const LONGEST_NAME = 64;

/** Why a name cannot stand in both languages, if it cannot. */
function objection(name: string): string | undefined {
  if (!/^[A-Za-z](_?[A-Za-z0-9])*$/.test(name)) {
    return 'it must be a letter followed by letters, digits and single underscores, with no underscore last';
  }
  if (name.length > LONGEST_NAME) return `it must have at most ${LONGEST_NAME} characters`;
  const lists = { Verilog: VERILOG, SystemVerilog: SYSTEM_VERILOG, VHDL };
  const language = Object.entries(lists).find(([, keywords]) => keywords.has(name.toLowerCase()))?.[0];
  return language && `that is a keyword in ${language}; try ${name}_bank`;
}

export const identifier = z.string(mustBe('a name such as my_bank')).superRefine((name, context) => {
  const reason = objection(name);
  if (reason) context.addIssue({ code: 'custom', message: `is ${quoted(name)}; ${reason}` });
});

/** A legal name near to any text, for a spec that is named only by its file. */
export function safeName(text: string): string {
  const joined = (text.slice(0, LONGEST_NAME - 5).match(/[A-Za-z0-9]+/g) ?? []).join('_');
  if (joined === '') return 'bank';
  return objection(joined) ? `bank_${joined}` : joined;
}
