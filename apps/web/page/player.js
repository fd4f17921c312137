// Steps through a run by buttons, slider or keys, and says in words what each step does.
/* exported playerView */
/* global html, fill, icon, edgeName */

const PLAY_INTERVAL = 700;  // Milliseconds.
const MOST_LISTED = 6;

function someOf(items, draw) {
  const more = items.length - MOST_LISTED;
  return [items.slice(0, MOST_LISTED).map(draw), more > 0 && html('span', {class: 'quiet'}, `and ${more} more`)];
}

function describeMove(model, move) {
  const {name, template} = model.processes[move.process];
  const selected = move.select.map((value, index) => `${template.edges[move.edge].selectNames[index]} = ${value}`);
  return html('span', {class: 'move'}, html('b', {}, name), ' ', edgeName(template, move.edge),
      selected.length > 0 && html('span', {class: 'select'}, ` (${selected.join(', ')})`));
}

function describeEnding(run, goal) {
  const {ending, loopStart, zeno} = run.trace;
  if (zeno) {
    return `Back where step ${loopStart} was: the loop repeats for ever, and lets no time pass in the long run.`;
  }
  if (ending === 'loop') return `Back where step ${loopStart} was: the loop repeats for ever.`;
  if (ending === 'delay') return 'The run waits here for ever.';
  if (ending === 'invalid') return 'The invalid evaluation happens here.';
  if (ending === 'deadlock') return 'Deadlock: no edge can be taken any more.';
  return goal;
}

function describeStep(model, run, step, goal) {
  const {channel, moves} = run.action(step);
  const changes = run.valueNames.map((name, index) => ({name, ...run.value(index, step)}))
      .filter((value) => value.before !== value.now);
  return [
    step === 0 && html('span', {}, 'The initial state.'),
    channel && html('span', {class: 'channel'}, channel),
    someOf(moves, (move) => describeMove(model, move)),
    someOf(changes, (value) => html('mark', {}, `${value.name} = ${value.now}`)),
    run.delay(step) !== '0' && html('span', {class: 'quiet'}, `then waits ${run.delay(step)}`),
    step === run.last && html('strong', {class: 'ending'}, describeEnding(run, goal)),
    run.loops && step === run.trace.loopStart && html('strong', {class: 'ending'}, 'The loop starts here.'),
  ];
}

/** Gives the element, `go(step)`, `press(key)`, which tells whether the key is its own, and `stop()`. */
function playerView(model, run, {title, goal}, onStep) {
  let step = 0;
  let timer = null;
  const following = () => run.loops && step === run.last ? run.trace.loopStart + 1 : step + 1;
  const targets = {
    Home: () => 0,
    ArrowLeft: () => step - 1,
    ArrowRight: following,
    End: () => run.last,
    PageUp: () => step - Math.ceil(run.last / 10),
    PageDown: () => step + Math.ceil(run.last / 10),
  };

  const button = (key, label, picture) =>
    html('button', {type: 'button', title: label, 'aria-label': label, click: () => press(key)}, picture);
  const playButton = button('p', 'Play or pause (P)', [icon('M5 3l8 5-8 5z', 'solid'), icon('M5.5 3v10M10.5 3v10')]);
  playButton.className = 'play';
  const slider = html('input',
      {type: 'range', min: 0, max: run.last, 'aria-label': 'Step', input: () => go(Number(slider.value))});
  const share = (steps) => `${100 * steps / Math.max(run.last, 1)}%`;
  slider.style.setProperty('--loop', run.loops ? share(run.trace.loopStart) : '100%');
  const position = html('span', {class: 'position'});
  const description = html('p', {class: 'description', 'aria-live': 'polite'});
  const element = html('section', {class: 'player'},
      html('div', {class: 'controls'}, html('h3', {}, title),
          html('span', {class: 'buttons'},
              button('Home', 'First step (Home)', icon('M4 3v10M12 3L7 8l5 5')),
              button('ArrowLeft', 'Previous step (←)', icon('M10.5 3l-5 5 5 5')),
              playButton,
              button('ArrowRight', 'Next step (→)', icon('M5.5 3l5 5-5 5')),
              button('End', 'Last step (End)', icon('M12 3v10M4 3l5 5-5 5'))),
          slider, position),
      description);

  function show(wanted) {
    step = Math.max(0, Math.min(run.last, wanted));
    slider.value = step;
    slider.style.setProperty('--done', share(step));
    fill(position, 'step ', html('b', {id: 'step'}, step), ` of ${run.last} · time `,
        html('b', {id: 'time'}, run.time(step)));
    fill(description, describeStep(model, run, step, goal));
    onStep(step);
  }

  function stop() {
    clearInterval(timer);
    timer = null;
    playButton.setAttribute('aria-pressed', false);
  }

  function play() {
    if (following() > run.last) show(0);
    playButton.setAttribute('aria-pressed', true);
    timer = setInterval(() => {
      show(following());
      if (following() > run.last) stop();
    }, PLAY_INTERVAL);
  }

  function go(wanted) {
    stop();
    show(wanted);
  }

  function press(key) {
    if (key === 'p') (timer ? stop : play)();
    else if (targets[key]) go(targets[key]());
    else return false;
    return true;
  }
  return {element, go, press, stop};
}
