// Constraints that the user did not name are called after their table: `orders_ibfk_1`, `orders_chk_2`.

export type ConstraintTag = 'ibfk' | 'chk';

export function nextGeneratedName(table: string, tag: ConstraintTag, existing: readonly { name: string }[]): string {
  const prefix = `${table}_${tag}_`;
  const numbers = existing.map(({ name }) =>
    name.startsWith(prefix) ? Number(/^[1-9]\d*$/.exec(name.slice(prefix.length)) ?? 0) : 0,
  );
  return prefix + (Math.max(0, ...numbers) + 1);
}

/** Such a name follows its table through a rename. */
export function renameGenerated(name: string, tag: ConstraintTag, from: string, to: string): string {
  return name.startsWith(`${from}_${tag}_`) ? to + name.slice(from.length) : name;
}
