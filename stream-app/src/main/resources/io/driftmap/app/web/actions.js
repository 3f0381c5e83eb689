// What an operator can do about an incident, a sensor or a network. Each action is confirmed first.

import {byId, el, setText} from './dom.js';
import {source} from './source.js';
import {count, ms, sensorName} from './words.js';

/** A network whose last hop is older than this is being sent history, so a silence counts from there. */
const HISTORY = 30 * 86400000;

const ACTIONS = {
  acknowledge: ['Acknowledge', 'It stays open, and pages no more unless it worsens. Its end is still sent.'],
  accept: ['Accept as normal', 'It closes, and these readings are expected from now on. To go back would be a new incident. This cannot be undone.'],
  dismiss: ['Dismiss as false', 'It closes as a false alert, and nothing more is said of it, whether it passes or lasts. This cannot be undone.'],
  silence: ['Silence', 'The readings raise no alert and are not learned, until the time is up or the silence is ended.'],
  unsilence: ['End the silence', 'The readings are watched again.'],
  recalibrated: ['Recalibrated', 'What was learned of the sensor is dropped, and a step there now raises nothing. This cannot be undone.'],
};

const state = {monitor: null, summary: null, command: null};

export const allowActions = (monitor, summary) => Object.assign(state, {monitor, summary});

function ask(command) {
  const [name, effect] = ACTIONS[command.action];
  const what = command.incident ? `incident ${command.incident}`
    : command.sensors?.length === 1 ? `sensor ${sensorName(command.sensors[0])}` : command.sensors ? count(command.sensors.length, 'sensor') : `all of ${command.network}`;
  state.command = command;
  setText(byId('question'), `${name}: ${what}`);
  setText(byId('effect'), effect);
  setText(byId('outcome'), '');
  byId('lasting').hidden = command.action !== 'silence';
  byId('note').value = '';
  byId('by').value = localStorage.getItem('by') ?? '';
  byId('confirm').disabled = false;
  byId('dialog').showModal();
}

function until() {
  const last = ms(state.summary.lastFit ?? Date.now());
  const now = last > Date.now() || last < Date.now() - HISTORY ? last : 1000 * Math.floor(Date.now() / 1000);
  return byId('lasting').hidden || !byId('hours').value ? undefined : new Date(now + 3600000 * byId('hours').value).toISOString();
}

async function confirm() {
  const [by, note] = ['by', 'note'].map(id => byId(id).value.trim() || undefined);
  localStorage.setItem('by', by ?? '');
  byId('confirm').disabled = true;
  setText(byId('outcome'), 'Sending…');
  try {
    const answer = await source.command({...state.command, until: until(), by, note});
    if (answer.type) return byId('dialog').close();
    setText(byId('outcome'), answer.data.summary);
  } catch (error) {
    setText(byId('outcome'), `Not done: ${error.message}.`);
    byId('confirm').disabled = false;
  }
}

/** A button for each command, which is {action} with an incident or sensors, and may have a label. */
export function actions(network, ...commands) {
  if (!source.live) return null;
  if (!state.monitor.canAct) return el('p', {class: 'none', id: 'actions'}, `No actions here: ${state.monitor.cannotAct}.`);
  return el('div', {class: 'bar', id: 'actions'}, ...commands.filter(Boolean).map(({label, ...command}) => {
    const button = el('button', {type: 'button', 'data-key': command.action, 'data-action': command.action}, label ?? ACTIONS[command.action][0]);
    button.onclick = () => ask({network: network.name, ...command});
    return button;
  }));
}

/** The command that silences these sensors, or the whole network for none; or that ends their silence. */
export function silencing(network, sensors, now, label) {
  const holding = network.silences.filter(rule => !rule.until || ms(rule.until) > now);
  const whole = holding.some(rule => rule.sensors.length === 0);
  const named = sensors.length > 0 && !whole ? sensors : undefined;
  const silenced = whole || named?.every(id => holding.some(rule => rule.sensors.includes(id)));
  return silenced ? {action: 'unsilence', sensors: named} : {action: 'silence', sensors: named, label};
}

byId('confirm').onclick = confirm;
byId('cancel').onclick = () => byId('dialog').close();
