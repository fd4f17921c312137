// Puts the page together, and keeps the chosen query and step in the address, so that a link can name them.
/* global html, fill, Run, automataView, chartView, valuesView, playerView, deadlockPanel, coveragePanel,
   constraintsPanel, summarise, queryEntry, queryHeading, traceWords */

const byId = (id) => document.getElementById(id);
const model = JSON.parse(byId('data').textContent);
for (const process of model.processes) process.template = model.templates[process.template];

let chosen = 0;
let player = null;
let fit = null;  // Sizes the trace's panes to the window.
let addressTimer = null;

/** Waits for a pause, since browsers limit how often the address may change. */
function remember(step) {
  clearTimeout(addressTimer);
  const address = `#query=${chosen + 1}${step > 0 ? `&step=${step}` : ''}`;
  addressTimer = setTimeout(() => history.replaceState(null, '', address), 250);
}

/** Adds the trace to the page. The reasons for a deadlock lead if the query is about it, and else join the findings. */
function showTrace(query, findings) {
  const run = new Run(query.result.trace);
  const go = (step) => player.go(step);
  const automata = automataView(model, query.result, run);
  const chart = chartView(model, run, go);
  const values = valuesView(run);
  player = playerView(model, run, traceWords(query), (step) => {
    for (const view of [values, automata, chart]) view.show(step);
    remember(step);
  });
  const deadlock = deadlockPanel(model, run, go);
  const leads = run.trace.ending === 'deadlock' || /\bdeadlock\b/.test(query.formula);
  if (deadlock && !leads) findings.append(deadlock);
  const stage = html('div', {class: 'stage', style: `--chart: ${chart.width + 16}px`},
      html('div', {}, leads && deadlock, automata.element),
      html('div', {class: 'side'}, chart.element, values.element));
  findings.before(player.element, stage);
  fit = () => {
    stage.style.setProperty('--top', `${stage.offsetTop}px`);
    automata.fit();
  };
  fit();
}

function choose(index, step = 0) {
  if (player) player.stop();
  player = fit = null;
  chosen = Math.max(0, Math.min(model.queries.length - 1, index));
  [...byId('queries').children].forEach((entry, other) => entry.setAttribute('aria-current', other === chosen));

  const query = model.queries[chosen];
  const result = (query && query.result) || {};
  const findings = html('div', {class: 'findings'}, result.constraints && constraintsPanel(model, result.constraints),
      result.coverage && coveragePanel(model, result.coverage));
  fill(byId('query'), query && queryHeading(query), findings, !result.trace && automataView(model, result).element);
  remember(0);
  if (!result.trace) return;
  showTrace(query, findings);
  player.go(step);
}

/** With no query in the address, the page opens on the first failure that has a trace, or else on the first query. */
function followAddress() {
  const wanted = new URLSearchParams(location.hash.slice(1));
  const number = (name) => parseInt(wanted.get(name), 10) || 0;
  const failure = model.queries.findIndex(({result}) => result && result.trace && result.verdict !== 'satisfied');
  choose(number('query') > 0 ? number('query') - 1 : failure, number('step'));
}

function onKey(event) {
  if (event.altKey || event.ctrlKey || event.metaKey || event.target.type === 'search') return;
  const move = {j: 1, k: -1}[event.key];
  if (move) {
    choose(chosen + move);
    const entry = byId('queries').children[chosen];
    if (entry) entry.focus();
  } else if (player && player.press(event.key)) {
    event.preventDefault();
  }
}

document.documentElement.classList.toggle('dark', matchMedia('(prefers-color-scheme: dark)').matches);
byId('theme').addEventListener('click', () => document.documentElement.classList.toggle('dark'));
document.title = `${model.file} · lazyta report`;
fill(byId('file'), model.file);
fill(byId('summary'), summarise(model.queries));
fill(byId('queries'), model.queries.map((query, index) => queryEntry(query, index, choose)));
document.addEventListener('keydown', onKey);
window.addEventListener('resize', () => fit && fit());
window.addEventListener('hashchange', followAddress);
followAddress();
