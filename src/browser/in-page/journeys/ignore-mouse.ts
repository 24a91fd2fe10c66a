/** From now on the page's scripts do not learn of the mouse, so a menu that it has opened stays open. */
export function ignoreMouse(): void {
  for (const device of ['mouse', 'pointer'])
    for (const action of ['move', 'over', 'out', 'enter', 'leave'])
      addEventListener(device + action, (event) => event.stopImmediatePropagation(), true);
}
