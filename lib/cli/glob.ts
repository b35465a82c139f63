// The syntax of `--exclude`'s patterns. Node has no stable matcher before version 22.

/** An escape, a set, a run of stars, or any other one character. */
const TOKEN = /\\.?|\[[!^]?\]?(?:\\.|[^\]\\])*\]|\*+|./gsu;
const IN_SET = /\\.|./gsu;

const literal = (character: string): string =>
  `\\u{${(character.codePointAt(0) as number).toString(16)}}`;

function fromSet(token: string): string {
  if (token.includes('[:')) throw new Error('classes such as [:digit:] are not known; use a range');
  const isNegated = /^\[[!^]/.test(token);
  const members = token.slice(isNegated ? 2 : 1, -1).match(IN_SET);
  if (members === null) throw new Error('a set is empty');
  const unescaped = members.map((member) => member.replace(/^\\/, ''));
  let source = '';
  for (let i = 0; i < members.length; i++) {
    const first = unescaped[i];
    const last = members[i + 1] === '-' && i + 2 < members.length ? unescaped[(i += 2)] : first;
    if ((first.codePointAt(0) as number) > (last.codePointAt(0) as number))
      throw new Error(`the range ${first}-${last} runs backwards`);
    source += `${literal(first)}-${literal(last)}`;
  }
  return `(?!/)[${isNegated ? '^' : ''}${source}]`;
}

/** The source of a regular expression, for the flags `s` and `u`. Throws if the pattern is bad. */
export function translateGlob(pattern: string): string {
  const tokens = pattern.match(TOKEN) ?? [];
  /** The braces that are open. As in a shell, a pair with no comma stands for itself. */
  const braces: { at: number; hasComma: boolean }[] = [];
  const pieces: string[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    const brace = braces.at(-1);
    if (token === '\\') throw new Error('it ends with a backslash');
    if (token === '[') throw new Error('a [ has no ]');
    if (
      token.startsWith('**') &&
      (tokens[i - 1] ?? '/') === '/' &&
      (tokens[i + 1] ?? '/') === '/'
    ) {
      pieces.push(++i < tokens.length ? '(?:.*/)?' : '.*');
    } else if (token === ',' && brace !== undefined) {
      brace.hasComma = true;
      pieces[brace.at] = '(?:';
      pieces.push('|');
    } else if (token === '}' && brace !== undefined) {
      pieces.push(braces.pop()?.hasComma === true ? ')' : literal(token));
    } else if (token.startsWith('[')) {
      pieces.push(fromSet(token));
    } else if (token.startsWith('*') || token === '?') {
      pieces.push(token === '?' ? '[^/]' : '[^/]*');
    } else {
      if (token === '{') braces.push({ at: pieces.length, hasComma: false });
      pieces.push(literal(token.replace(/^\\/, '')));
    }
  }
  if (braces.length > 0) throw new Error('a { has no }');
  return pieces.join('');
}
