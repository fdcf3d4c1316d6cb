/**
 * Returns a getter for state that is created on first use for each owner, such as an app or a board,
 * and is collected with it.
 */
export function scoped<Owner extends object, State>(
  create: (owner: Owner) => State,
): (owner: Owner) => State {
  const states = new WeakMap<Owner, State>();
  return (owner) => {
    let state = states.get(owner);
    if (state === undefined) {
      state = create(owner);
      states.set(owner, state);
    }
    return state;
  };
}
