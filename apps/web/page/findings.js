// What a result says beyond its verdict: why a deadlock is one, what no run does, and what a proof rests on.
/* exported deadlockPanel, coveragePanel, constraintsPanel */
/* global html, plural, edgeName, oneLine */

function panel(id, heading, remark, rows) {
  return html('section', {class: 'card finding', id}, html('h3', {}, heading), html('p', {}, remark),
      rows.length > 0 && html('div', {class: 'listing'}, html('table', {}, rows)));
}

function tableRow(attributes, ...cells) {
  return html('tr', attributes, cells.map((cell) => html('td', {}, cell)));
}

/** An edge's ends, and the label that tells it from others between them. */
function describeEdge(template, index) {
  const {labels} = template.edges[index];
  const label = labels.find(({kind}) => kind === 'sync') || labels.find(({kind}) => kind === 'guard');
  return [edgeName(template, index), label && [' ', html('code', {class: label.kind}, oneLine(label.text))]];
}

function deadlockPanel(model, run, go) {
  const {blocked, ending} = run.trace;
  if (blocked.length === 0 && ending !== 'deadlock') return null;
  const rows = blocked.map(({process, edge, reason}) => {
    const {name, template} = model.processes[process];
    return tableRow({}, html('b', {}, name), describeEdge(template, edge), reason);
  });
  const link = html('button', {type: 'button', class: 'link', click: () => go(run.last)}, 'the last state');
  return panel('deadlock', ['Why nothing can move', html('span', {class: 'key blocked'}, 'blocked')],
      rows.length > 0 ? ['Each edge out of ', link, ' is blocked, now and after any wait that is allowed.'] :
        ['No edge leaves the locations of ', link, '.'], rows);
}

function coveragePanel(model, {nodes, edges}) {
  const rowsOf = (items, what, describe) => {
    const groups = new Map();
    for (const {process, index} of items) {
      const {name, template} = model.processes[process];
      const key = `${template.name} ${index}`;
      if (!groups.has(key)) groups.set(key, {template, index, names: []});
      groups.get(key).names.push(name);
    }
    return [...groups.values()].map(({template, index, names}) => {
      const all = names.length > 1 && names.length === model.processes.filter((p) => p.template === template).length;
      return tableRow({}, html('b', {}, all ? `every ${template.name}` : names.join(', ')), describe(template, index),
          html('span', {class: 'quiet'}, what));
    });
  };
  const rows = [...rowsOf(nodes, 'never reached', (template, index) => template.nodes[index].name),
    ...rowsOf(edges, 'never fired', describeEdge)];
  if (rows.length === 0) return panel('coverage', 'Coverage', 'Every location is reached and every edge fires.', rows);
  return panel('coverage', ['Coverage', html('span', {class: 'key never'}, 'in no run')],
      `No run gets to ${plural(nodes.length, 'location')} and ${plural(edges.length, 'edge')}. ` +
      'If that is a surprise, a property may hold for the wrong reason.', rows);
}

function constraintsPanel(model, constraints) {
  const needed = constraints.filter((use) => use.needed);
  const others = constraints.filter((use) => !use.needed);
  const rows = needed.concat(others).map((use) => {
    const template = model.templates.find(({name}) => name === use.template);
    const place = use.inInvariant ? `invariant of ${template.nodes[use.index].name}` :
      `guard of ${edgeName(template, use.index)}`;
    return tableRow({class: use.needed ? 'needed' : 'unneeded'}, html('code', {}, oneLine(use.text)),
        [html('b', {}, template.name), ' ', place],
        html('span', {class: 'quiet'}, use.needed ? 'needed' : 'not needed'));
  });
  const remark = rows.length === 0 ? 'The model has no clock constraints.' :
    `The proof uses ${needed.length} of ${plural(rows.length, 'clock constraint')}.` +
      (others.length > 0 ? ' Delete all that are struck through, and the verdict stands.' : '');
  return panel('constraints', 'What the proof needs', remark, rows);
}
