// The automata of one query, a card each, with what its result says marked in them.
/* exported automataView */
/* global html, fill, icon, reveal, drawAutomaton */

const SCALES = {least: 60, scrolled: 80, most: 115};  // In percent.

/** Without a trace, processes that would look the same share a card. */
function groupProcesses(model, result) {
  const groups = model.processes.map((process, index) => ({process, index, names: [], nodes: [], edges: []}));
  for (const part of result.coverage ? ['nodes', 'edges'] : []) {
    for (const item of result.coverage[part]) groups[item.process][part].push(item.index);
  }
  const distinct = new Map();
  for (const group of groups) {
    const key = result.trace ? group.index : JSON.stringify([group.process.template.name, group.nodes, group.edges]);
    if (!distinct.has(key)) distinct.set(key, group);
    distinct.get(key).names.push(group.process.name);
  }
  return [...distinct.values()];
}

function automatonCard(group, result) {
  const template = group.process.template;
  const card = drawAutomaton(template, (result.constraints || []).filter((use) => use.template === template.name));
  for (const part of ['nodes', 'edges']) group[part].forEach((index) => card[part][index].classList.add('never'));
  const {names} = group;
  const title = names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
  const enlarge = (event) => event.currentTarget.setAttribute('aria-pressed', card.element.classList.toggle('large'));
  card.where = html('span', {class: 'where'});
  card.element = html('figure', {class: 'card', 'data-process': names[0]},
      html('figcaption', {}, html('b', {title: names.join(', ')}, title), card.where,
          html('button', {type: 'button', title: 'Enlarge', 'aria-pressed': false, click: enlarge},
              icon('M9.5 3H13v3.5M13 3L9 7M6.5 13H3V9.5M3 13l4-4'))),
      html('div', {class: 'canvas'}, card.picture));
  card.element.style.setProperty('--width', `${Math.ceil(card.width)}px`);
  return card;
}

/** The largest scale at which all cards are in view at once, or if that is too small to read, one to scroll at. */
function fitCards(element) {
  const fits = (percent) => {
    element.style.setProperty('--scale', percent / 100);
    return element.scrollHeight <= element.clientHeight;
  };
  if (!fits(SCALES.least)) return fits(SCALES.scrolled);
  let percent = SCALES.most;
  while (!fits(percent)) percent -= 5;
}

/** Gives the element, `fit()`, and `show(step)`, which lights a step of the run. */
function automataView(model, result, run) {
  const cards = groupProcesses(model, result).map((group) => automatonCard(group, result));
  const element = html('div', {class: 'automata'}, cards.map((card) => card.element));
  let lit = [];

  /** Brings a card into view, or if it is too tall for that, the part of its drawing around the height y. */
  function bringIntoView(card, y) {
    const origin = element.getBoundingClientRect().top - element.scrollTop;
    let {top, bottom} = card.element.getBoundingClientRect();
    if (bottom - top > element.clientHeight) {
      const drawn = card.picture.getBoundingClientRect();
      const box = card.picture.viewBox.baseVal;
      const middle = drawn.top + drawn.height * (y - box.y) / box.height;
      [top, bottom] = [middle - element.clientHeight / 3, middle + element.clientHeight / 3];
    }
    element.scrollTop = reveal(element.scrollTop, element.clientHeight, top - origin, bottom - origin);
  }

  function show(step) {
    const {moves} = run.action(step);
    const blocked = step === run.last ? run.trace.blocked : [];
    const next = [
      ...cards.map((card, process) => [card.nodes[run.location(process, step)], 'current']),
      ...moves.map((move) => [cards[move.process].edges[move.edge], 'fired']),
      ...moves.map((move) => [cards[move.process].element, 'moved']),
      ...blocked.map((item) => [cards[item.process].edges[item.edge], 'blocked']),
    ];
    for (const [part, style] of lit) part.classList.remove(style);
    for (const [part, style] of next) part.classList.add(style);
    lit = next;
    cards.forEach((card, process) => {
      const name = model.processes[process].template.nodes[run.location(process, step)].name;
      if (card.where.textContent !== name) fill(card.where, name);
    });
    for (const {process} of moves.slice(0, 2).reverse()) {
      bringIntoView(cards[process], model.processes[process].template.nodes[run.location(process, step)].at.y);
    }
  }
  return {element, show, fit: () => fitCards(element)};
}
