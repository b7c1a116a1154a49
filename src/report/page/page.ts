// report.html, which needs no network, and the short datasheet.
import { render } from '../../emit/templates.js';
import type { Design } from '../../ladder/design.js';
import { channelNames, isRecursive } from '../../ladder/ladder.js';
import { planSteps } from '../../compile/plan.js';
import type { Level } from '../../ladder/level.js';
import { bandRows, coefficientRows, offsetOffer, reconstructionRows, widthVerdict, wordRows } from '../accuracy.js';
import { responseViolations, responseRows } from '../figures.js';
import { alternativeRows, circuitLines, standingOf } from '../findings.js';
import { laddersOf } from '../summary.js';
import { treeRows } from '../tree.js';
import { chartSvg } from './chart.js';
import { adderGraph, draw, ladderGraph } from './diagrams.js';
import { coreViews, headlines, problemsOf, purposeOf, tapRows, type ReportData } from './facts.js';
import { levelPlots, treePlot, type Plot } from './plots.js';
import { tableOf } from './tables.js';

/** Graphviz takes long over more, and nobody could read the result. */
const MAX_ADDERS_DRAWN = 160;

const MAX_STEPS_SHOWN = 96;

const figureOf = async ({ caption, chart }: Plot): Promise<object> => ({ caption, svg: await chartSvg(chart) });

async function levelView({ hardware, tree }: Design, [title, level]: [string, Level]): Promise<object> {
  const { ladder, search } = level;
  const planned = planSteps(ladder, hardware);
  const names = channelNames(ladder);
  const steps = planned.slice(0, MAX_STEPS_SHOWN).map(async (step) => {
    const { number, target, sign, shift, offset, guardBits, graph } = step;
    const finding = search?.steps[number - 1];
    const guard = guardBits
      ? ` The sum and w have ${guardBits} guard bits, which are rounded off before w is added.`
      : '';
    const turned = step.backward ? ' It runs from the end of the frame to its start, and n counts that way.' : '';
    return {
      title: `Step ${number}: ${names[target]} ${sign > 0 ? '+' : '−'}= ${isRecursive(step) ? 'w[n], where w[n] = ' : ''}(${offset} + sum) ≫ ${shift}`,
      note: `With its lifting addition: ${finding ? standingOf(finding) : `${graph.adders.length + 1} adders`}.${guard}${turned}`,
      taps: tableOf(tapRows(step, names)),
      graph: graph.adders.length <= MAX_ADDERS_DRAWN && (await draw(adderGraph(ladder, step), 'dot')),
    };
  });
  return {
    suffix: tree ? `, ${title}` : '',
    response: tableOf(responseRows(level)),
    figures: await Promise.all(levelPlots(level).map(figureOf)),
    ladder: await draw(ladderGraph(ladder, planned.slice(0, MAX_STEPS_SHOWN)), 'neato'),
    omitted: planned.length > MAX_STEPS_SHOWN && { shown: MAX_STEPS_SHOWN, all: planned.length },
    circuit: search?.circuit !== undefined && circuitLines(search.circuit).join('; '),
    isComposed: ladder.composition !== undefined,
    preShift: ladder.preShift,
    steps: await Promise.all(steps),
    alternatives:
      (search?.alternatives?.length ?? 0) > 1 &&
      tableOf([['family', 'cost'], ...alternativeRows(search?.alternatives ?? [])]),
  };
}

function sharedView(reportData: ReportData): object {
  const { design, assessment } = reportData;
  const ladders = laddersOf(design);
  return {
    name: design.name,
    purpose: purposeOf(design),
    problems: [...problemsOf(reportData), ...ladders.flatMap(([, level]) => responseViolations(level))],
    response: tableOf(design.tree ? treeRows(design) : responseRows(design)),
    ...coreViews(reportData),
    bands: tableOf(bandRows(assessment)),
    samples: assessment.samples,
  };
}

export const datasheet = (reportData: ReportData): string => render('report/datasheet.md', sharedView(reportData));

export async function page(reportData: ReportData): Promise<string> {
  const { design, assessment } = reportData;
  return render('report/page.html', {
    ...sharedView(reportData),
    headlines: headlines(reportData),
    tree: design.tree !== undefined && (await figureOf(treePlot(design))),
    levels: await Promise.all(laddersOf(design).map((ladder) => levelView(design, ladder))),
    offsets: offsetOffer(assessment),
    coefficients: assessment.coefficients.some(Boolean) && tableOf(coefficientRows(assessment)),
    reconstruction: tableOf(reconstructionRows(assessment)),
    widths: widthVerdict(assessment),
    words: (['analysis', 'synthesis'] as const).map((core) => ({ core, table: tableOf(wordRows(assessment, core)) })),
  });
}
