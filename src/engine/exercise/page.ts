// An exercise as one HTML file that needs nothing else. A worksheet does not hide its answers: it has none.

import { taskOf, titleOf, type Exercise, type WorkedOperation } from './exercise';
import { drawFigure } from './figures';
import { Html, markup } from './html';

const STYLE = new Html(`
@page { margin: 15mm }
:root { color-scheme: only light }
body { max-width: 180mm; margin: 12mm auto; background: #fff; color: #000; font: 10pt/1.35 Georgia, serif; overflow-wrap: anywhere }
@media print { body { margin: 0 auto } }
header { display: flex; justify-content: space-between; align-items: baseline; gap: 8mm; border-bottom: 1.5pt solid }
header p { margin: 0; white-space: nowrap }
header u { display: inline-block; width: 55mm; border-bottom: .5pt solid }
h1 { margin: 0 0 1.5mm; font-size: 16pt }
h2 { margin: 5mm 0 1.5mm; font-size: 11pt; break-after: avoid }
h3, p, ul { margin: 0; font-size: inherit }
.task { margin: 3mm 0 1mm; font-size: 11pt }
ul { padding-left: 5mm }
ol { margin: 1mm 0; padding: 0; list-style: none; break-inside: avoid }
small { color: #444; font: 8pt sans-serif }
.slots { display: flex; flex-wrap: wrap; row-gap: 1.5mm; text-align: center }
.slots span { display: grid; place-content: center; min-width: 5mm; height: 6mm; margin-right: -1px; padding: 0 1mm; border: 1px solid }
.slots i { font-size: 7pt }
h2 + .slots span { min-width: 11mm; height: 10mm; font-size: 12pt }
.chains li { display: flex; align-items: center; flex-wrap: wrap; min-height: 7mm }
.chains small { align-self: stretch; display: grid; place-content: center; width: 9mm; margin-bottom: -1px; border: 1px solid #000 }
.chains span::before { content: "→"; margin: 0 2mm }
table { width: 100%; border-collapse: collapse; font-size: 8.5pt }
tr, section { break-inside: avoid }
th, td { padding: .8mm 2mm; border: .5pt solid #777; text-align: left; vertical-align: top }
tbody th { width: 19mm; font-weight: normal }
td + td { width: 16mm }
.blank td { height: 13mm }
.cards { display: grid; grid-template-columns: 1fr 1fr; gap: 3mm; margin-top: 4mm }
section { padding: 2mm 3mm; border: .5pt solid #777; font-size: 9pt }
section .slots { justify-content: center }
section h3 { font-size: 10pt }
.blank section { min-height: 42mm }
svg { display: block; max-width: 100%; margin: 1mm auto; font: 12px sans-serif; text-anchor: middle }
line, rect { stroke: #000; fill: #fff }
.note { font-size: 9px }
`);

export function exercisePage(exercise: Exercise, { isBlank }: { isBlank: boolean }): string {
  const { title, rules, table, operations } = exercise;
  const body = table ? tableBody(table, operations, isBlank) : cards(operations, isBlank);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: ${isBlank ? 'worksheet' : 'answers'}</title>
<style>${STYLE}</style>
</head>
<body class="${isBlank ? 'blank' : 'answers'}">
<header><h1>${title}</h1><p>${isBlank ? markup`Name <u></u>` : 'Answers'}</p></header>
<p class="task">${taskOf(exercise)}</p>
<ul>${rules.map((rule) => markup`<li>${rule}</li>`)}</ul>
${body}
</body>
</html>
`.source;
}

function working({ steps, after }: WorkedOperation): Html {
  return markup`${steps.map(({ text, figure }) => markup`<p>${text}</p>${figure && drawFigure(figure)}`)}${after.map(drawFigure)}`;
}

function tableBody(
  table: NonNullable<Exercise['table']>,
  operations: WorkedOperation[],
  isBlank: boolean,
): Html {
  const rows = operations.map((operation) => {
    const { tried = [], outcome } = operation;
    const answers = [working(operation), tried.join(', '), outcome === 'full' ? 'no room' : outcome];
    return markup`<tr><th scope="row">${titleOf(operation)}</th>${answers.map((answer) => markup`<td>${!isBlank && answer}</td>`)}</tr>\n`;
  });
  const headings = ['Operation', 'Working', table.kind === 'slots' ? 'Slots tried' : 'Bucket', 'Result'];
  return markup`<h2>The table at the end</h2>
${drawFigure(isBlank ? { ...table, cells: table.cells.map(() => []) } : table)}
<h2>Each step</h2>
<table>
<thead><tr>${headings.map((heading) => markup`<th scope="col">${heading}</th>`)}</tr></thead>
<tbody>${rows}</tbody>
</table>`;
}

function cards(operations: WorkedOperation[], isBlank: boolean): Html {
  const sections = operations.map(
    (operation, at) =>
      markup`<section><h3>${at + 1}. ${titleOf(operation)}</h3>${!isBlank && working(operation)}</section>\n`,
  );
  return markup`<div class="cards">${sections}</div>`;
}
