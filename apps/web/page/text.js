// Measures and draws the labels of automata, with the clock constraints of a proof marked inside them.
/* exported LINE_HEIGHT, textWidth, labelSize, drawLabel, oneLine */
/* global svg */

const LINE_HEIGHT = 15;
const FONT_SIZE = 12;  // As in diagrams.css.
const ruler = document.createElement('canvas').getContext('2d');
const fontFamily = getComputedStyle(document.body).fontFamily;

function textWidth(text, weight = 400) {
  ruler.font = `${weight} ${FONT_SIZE}px ${fontFamily}`;
  return ruler.measureText(text).width;
}

function oneLine(text) {
  return text.replace(/\s+/g, ' ');
}

function labelSize(label) {
  const lines = label.text.split('\n');
  const weight = label.kind === 'name' ? 600 : 400;
  return {
    width: lines.reduce((widest, line) => Math.max(widest, textWidth(line, weight)), 0),
    height: lines.length * LINE_HEIGHT,
  };
}

/** Where each constraint stands in a label. The data counts characters, and some take two places in a string. */
function spansIn(text, constraints) {
  const position = (characters) => [...text].slice(0, characters).join('').length;
  return constraints.filter((use) => use.span)
      .map(({span, needed}) => ({start: position(span[0]), end: position(span[1]), needed}));
}

/** A needed constraint is highlighted, and one that is not is struck through. */
function drawLabel(label, constraints) {
  const spans = spansIn(label.text, constraints);
  let offset = 0;
  const lines = label.text.split('\n').map((line, row) => {
    const top = label.at.y + row * LINE_HEIGHT;
    const under = [];
    const over = [];
    for (const span of spans) {
      const start = Math.max(span.start - offset, line.search(/\S|$/));
      const end = Math.min(span.end - offset, line.length);
      if (start >= end) continue;
      const x = label.at.x + textWidth(line.slice(0, start));
      const width = textWidth(line.slice(start, end));
      const title = svg('title', {}, line.slice(start, end));
      const box = {x: x - 2, y: top, width: width + 4, height: 16};
      if (span.needed) under.push(svg('rect', {class: 'needed', ...box}, title));
      else over.push(svg('path', {class: 'unneeded', d: `M${x - 1} ${top + 8}h${width + 2}`}, title));
    }
    offset += line.length + 1;
    const text = svg('text', {x: label.at.x, y: top + FONT_SIZE, class: under.length > 0 ? 'marked' : ''}, line);
    return [under, text, over];
  });
  return svg('g', {class: `label ${label.kind}`}, lines);
}
