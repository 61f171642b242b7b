import { type GraphQLResolveInfo, Kind, type SelectionSetNode } from 'graphql';

/** Field names, each with the fields allowed inside it. */
export interface Fields {
  [name: string]: Fields;
}

/** Whether the field being resolved is asked for nothing beyond `fields`, skipped ones included. */
export function asksOnlyFor(
  { fieldNodes, fragments }: GraphQLResolveInfo,
  fields: Fields,
): boolean {
  const met = new Map<string, Fields>();
  const isWithin = (set: SelectionSetNode | undefined, allowed: Fields): boolean =>
    (set?.selections ?? []).every((node) => {
      if (node.kind === Kind.INLINE_FRAGMENT) return isWithin(node.selectionSet, allowed);
      const name = node.name.value;
      if (node.kind === Kind.FRAGMENT_SPREAD) {
        // Fragments that each spread the next one twice would take for ever to unfold.
        if (met.get(name) === allowed) return true;
        met.set(name, allowed);
        return isWithin(fragments[name]?.selectionSet, allowed);
      }
      const inner = allowed[name];
      return name === '__typename' || (inner !== undefined && isWithin(node.selectionSet, inner));
    });
  return fieldNodes.every(({ selectionSet }) => isWithin(selectionSet, fields));
}
