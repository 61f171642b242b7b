import {
  type DocumentNode,
  type FragmentDefinitionNode,
  Kind,
  Lexer,
  parse,
  type SelectionSetNode,
  Source,
  TokenKind,
  visit,
} from 'graphql';
import { checkListLength, LimitExceeded } from '../../http/json-limits.js';

const DOCUMENT_LIMITS = {
  /** Room for the longest list, written into the query. */
  tokens: 25_000,
  /** Of any kind of bracket, because the parser recurses. */
  brackets: 64,
  /** As written. Validation compares them in pairs. */
  selections: 1000,
  /** Of one field with arguments, since each pair of these is slow to compare. */
  repeats: 100,
  /** These three count a fragment each time that it is used. Introspection is 15 deep. */
  depth: 20,
  aliases: 100,
  expandedSelections: 5000,
};

const NAMES: Record<keyof typeof DOCUMENT_LIMITS, string> = {
  tokens: 'tokens',
  brackets: 'levels of depth in brackets',
  selections: 'fields and fragments',
  repeats: 'repeats of one field with arguments',
  depth: 'levels of depth',
  aliases: 'aliases',
  expandedSelections: 'fields once its fragments are expanded',
};

function check(limit: keyof typeof DOCUMENT_LIMITS, count: number): void {
  const most = DOCUMENT_LIMITS[limit];
  if (count <= most) return;
  throw new LimitExceeded(`The query is over the limit of ${most} ${NAMES[limit]}.`);
}

function checkTokens(source: Source): void {
  const lexer = new Lexer(source);
  let tokens = 0;
  let brackets = 0;
  for (let { kind } = lexer.advance(); kind !== TokenKind.EOF; { kind } = lexer.advance()) {
    check('tokens', ++tokens);
    if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) check('brackets', ++brackets);
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) brackets--;
  }
}

function checkAsWritten(document: DocumentNode): void {
  const repeats = new Map<string, number>();
  let selections = 0;
  visit(document, {
    SelectionSet: (node) => check('selections', (selections += node.selections.length)),
    ListValue: ({ values }) => checkListLength('A list in the query', values.length),
    Field(node) {
      if (!node.arguments?.length) return;
      const { value: name } = node.alias ?? node.name;
      const count = (repeats.get(name) ?? 0) + 1;
      repeats.set(name, count);
      check('repeats', count);
    },
  });
}

type Fragments = Record<string, FragmentDefinitionNode | undefined>;

/** Gives the fragments, less any that spreads itself, which validation refuses in better words. */
function checkExpanded({ definitions }: DocumentNode): Fragments {
  const fragments = Object.create(null) as Fragments;
  for (const node of definitions) {
    if (node.kind === Kind.FRAGMENT_DEFINITION) fragments[node.name.value] = node;
  }
  const entered = new Set<string>();
  let selections = 0;
  let aliases = 0;

  function enter(name: string, depth: number): void {
    if (entered.has(name)) return void (fragments[name] = undefined);
    entered.add(name);
    walk(fragments[name]?.selectionSet, depth);
    entered.delete(name);
  }

  function walk(selectionSet: SelectionSetNode | undefined, depth: number): void {
    for (const node of selectionSet?.selections ?? []) {
      check('depth', depth);
      check('expandedSelections', ++selections);
      if (node.kind === Kind.FRAGMENT_SPREAD) enter(node.name.value, depth);
      else if (node.kind === Kind.INLINE_FRAGMENT) walk(node.selectionSet, depth);
      else {
        if (node.alias) check('aliases', ++aliases);
        walk(node.selectionSet, depth + 1);
      }
    }
  }

  for (const node of definitions) {
    if (node.kind === Kind.OPERATION_DEFINITION) walk(node.selectionSet, 1);
  }
  return fragments;
}

/** Throws `LimitExceeded`, or a `GraphQLError` for bad syntax. What it returns is safe to validate. */
export function parseWithinLimits(text: string): { document: DocumentNode; fragments: Fragments } {
  const source = new Source(text);
  checkTokens(source);
  const document = parse(source);
  checkAsWritten(document);
  return { document, fragments: checkExpanded(document) };
}
