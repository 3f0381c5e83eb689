// What the page shows, as a file to save.

import {el} from './dom.js';

/** A spreadsheet would run text that starts like a formula. */
const cell = value => (typeof value === 'string' ? `"${value.replace(/^(?=[=+\-@\t\r])/, "'").replaceAll('"', '""')}"` : value ?? '');

export function saveLink(name, rows) {
  const text = rows.map(row => `${row.map(cell).join(',')}\n`).join('');
  // The encoder mends half of a surrogate pair, which encodeURIComponent would refuse.
  const whole = new TextDecoder().decode(new TextEncoder().encode(text));
  return el('a', {class: 'save', download: `${name}.csv`, href: `data:text/csv;charset=utf-8,${encodeURIComponent(whole)}`}, 'Save as CSV');
}
