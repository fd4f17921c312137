// The message sequence chart: a column for each process, a row for each step, and time down the left. Only the rows
// in view exist, so its cost does not grow with the trace.
/* exported chartView */
/* global html, svg, fill, virtualRows, reveal, textWidth */

const ROW = 44;
const HEAD = 30;  // The height of the process names, as in diagrams.css.

/** Each process's column is wide enough for its name and the locations that it visits. */
function chartColumns(model, run) {
  const narrowest = Math.max(52, Math.min(130, 320 / model.processes.length));
  let left = 0;
  return model.processes.map((process, index) => {
    const visited = new Set(run.trace.locations[index].filter((_, position) => position % 2 === 1));
    const names = [process.name, ...[...visited].map((location) => process.template.nodes[location].name)];
    const width = names.reduce((widest, name) => Math.max(widest, textWidth(name, 600) + 14), narrowest);
    left += width;
    return {process, width, x: left - width / 2, right: left};
  });
}

function chartRow(run, columns, step) {
  const {channel, moves} = run.action(step);
  const movers = step === 0 ? [...columns.keys()] : [...new Set(moves.map((move) => move.process))];
  const y = 16;
  const boxes = movers.map((process) => {
    const name = columns[process].process.template.nodes[run.location(process, step)].name;
    const {x} = columns[process];
    const width = textWidth(name) + 14;
    return [svg('rect', {class: 'state', x: x - width / 2, y: y + 6, width, height: 18, rx: 9}),
      svg('text', {class: 'state-name', x, y: y + 19}, name)];
  });
  if (step === 0) return boxes;

  const from = columns[movers[0]].x;
  const arrows = movers.slice(1).map((process) => {
    const to = columns[process].x;
    const back = to > from ? -7 : 7;
    return svg('path', {class: 'message', d: `M${from} ${y}H${to}l${back} -3v6l${-back} -3`});
  });
  const leftwards = movers.length > 1 ? columns[movers[1]].x < from : movers[0] >= columns.length / 2;
  return [arrows, svg('circle', {class: 'event', cx: from, cy: y, r: 2.5}), boxes,
    channel && svg('text', {class: 'channel', x: from + (leftwards ? -7 : 7), y: y - 4,
      'text-anchor': leftwards ? 'end' : 'start'}, channel)];
}

/** Gives the element, its natural width and `show(step)`. A click on a row calls `go`. */
function chartView(model, run, go) {
  const columns = chartColumns(model, run);
  const width = columns[columns.length - 1].right;
  const digits = Math.max(3, run.time(run.last + 1).split('.')[0].length + run.trace.ticksPerUnit.length);
  const gutter = textWidth('0'.repeat(digits)) + 24;
  const rows = html('div', {class: 'rows'});
  const names = columns.map((column) => html('b', {style: `width: ${column.width}px`}, column.process.name));
  const scroller = html('div', {class: 'chart', style: `--gutter: ${gutter}px`},
      html('div', {class: 'sheet', style: `width: ${gutter + width}px; height: ${HEAD + ROW * (run.last + 1) + 6}px`},
          html('div', {class: 'names'}, html('span', {class: 'time'}, 'time'), names), rows));
  const lifelines = columns.map((column) => `M${column.x} 0v${ROW}`).join('');
  let current = 0;

  function row(step) {
    const inLoop = run.loops && step > run.trace.loopStart;
    const delay = run.delay(step);
    const waited = step === 0 || run.delay(step - 1) !== '0';
    const style = `row${step === current ? ' current' : ''}${inLoop ? ' in-loop' : ''}`;
    return html('div', {class: style, 'data-step': step, click: () => go(step)},
        html('span', {class: 'time'}, html('span', {class: waited ? '' : 'same'}, run.time(step)),
            delay !== '0' && html('small', {}, `+${delay}`)),
        svg('svg', {width, height: ROW}, svg('path', {class: 'lifeline', d: lifelines}), chartRow(run, columns, step)));
  }

  const redraw = virtualRows(scroller, ROW, (first, end) => {
    rows.style.top = `${HEAD + first * ROW}px`;
    fill(rows, Array.from({length: Math.min(end, run.last + 1) - first}, (_, index) => row(first + index)));
  });

  function show(step) {
    current = step;
    scroller.scrollTop = reveal(scroller.scrollTop, scroller.clientHeight - HEAD, (step - 1) * ROW, (step + 2) * ROW);
    for (const move of run.action(step).moves.slice(0, 2).reverse()) {
      const {right, width: own} = columns[move.process];
      scroller.scrollLeft = reveal(scroller.scrollLeft, scroller.clientWidth - gutter, right - own, right);
    }
    redraw();
  }
  const element = html('section', {class: 'card sequence'},
      html('h3', {}, 'Sequence', run.loops && html('span', {class: 'key in-loop'}, 'the loop')), scroller);
  return {element, width: gutter + width, show};
}
