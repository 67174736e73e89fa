// A measurement needs real frames to scroll, and two minutes of timers. So the page gets a clock that
// keeps real time, and that we can also move ahead. The browser's own virtual clock cannot be left again.

const clock = {
  timers: new Map(),
  lastId: 0,
  // ahead is how far the clock has been moved. While it is being moved, it stands at held.
  ahead: 0,
  held: null,
  // grain is the shortest delay. It grows for a page whose timers would take too long to run.
  grain: 1,
};

const clockNow = () => clock.held ?? native.now() + clock.ahead;

function arm(id, timer) {
  timer.due = clockNow() + Math.max(timer.delay, clock.grain);
  clock.timers.set(id, timer);
  if (clock.held == null) timer.native = native.setTimeout(() => fire(id), timer.delay);
  return id;
}

function fire(id) {
  const timer = clock.timers.get(id);
  clock.timers.delete(id);
  if (timer.repeats) arm(id, timer);
  attempt(() => typeof timer.work === 'function' ? timer.work.apply(window, timer.args) : (0, eval)(timer.work));
}

const addTimer = repeats => (work, delay, ...args) => arm(++clock.lastId, {work, args, repeats, delay: Number(delay) || 0});

function removeTimer(id) {
  native.clearTimeout(clock.timers.get(id)?.native);
  clock.timers.delete(id);
}

const after = addTimer(false);
Object.assign(window, {
  setTimeout: after,
  setInterval: addTimer(true),
  requestAnimationFrame: work => after(() => work(clockNow()), 1000 / 60),
  requestIdleCallback: work => after(() => work({didTimeout: false, timeRemaining: () => 10}), 1),
  clearTimeout: removeTimer, clearInterval: removeTimer, cancelAnimationFrame: removeTimer, cancelIdleCallback: removeTimer,
});

// A script that spins until the time has changed must see it change, even while the clock is held.
let readings = 0;
const readClock = () => clockNow() + (clock.held == null ? 0 : readings++ / 1000);
performance.now = readClock;

const epochNow = () => Math.floor(performance.timeOrigin + readClock());
window.Date = new Proxy(Date, {
  construct: (NativeDate, args, kind) => Reflect.construct(NativeDate, args.length > 0 ? args : [epochNow()], kind),
});
Date.now = epochNow;

// nextTask lets promises, observers and the answers to requests take their turn.
const nextTask = () => new Promise(resume => {
  const channel = new MessageChannel();
  channel.port1.onmessage = resume;
  channel.port2.postMessage(null);
});

function nextTimer() {
  let first;
  for (const [id, timer] of clock.timers) {
    if (!first || timer.due < first.due) first = {id, due: timer.due};
  }
  return first;
}

// skip moves the clock ahead, and runs each timer at its time.
async function skip(milliseconds) {
  const realTimeForGrain = 40, coarsest = 250;
  clock.held = clockNow();
  const end = clock.held + milliseconds;
  for (const timer of clock.timers.values()) native.clearTimeout(timer.native);
  let grainSince = native.now();
  for (let next = nextTimer(); next?.due <= end; next = nextTimer()) {
    clock.held = Math.max(clock.held, next.due);
    readings = 0;
    fire(next.id);
    await nextTask();
    if (native.now() - grainSince > realTimeForGrain) {
      clock.grain = Math.min(2 * clock.grain, coarsest);
      grainSince = native.now();
    }
  }
  clock.ahead = end - native.now();
  clock.held = null;
  for (const [id, timer] of clock.timers) timer.native = native.setTimeout(() => fire(id), timer.due - end);
}
