import { expect, test } from 'vitest';
import { withoutAssignedFields } from '../../scripts/assigned-fields';

const declarationsLeft = (code: string) => withoutAssignedFields(code).match(/(?<=[{;}] +)(static )?#?\w+(?=;)/g);

test('only a field that the constructor always sets loses its declaration', () => {
  const code = `class A { always; sometimes; later; added; static shared; #hidden;
    constructor(x) { this.always = this.shared = x; if (x) this.sometimes = x; this.added ??= x; this.#hidden = x; }
    set() { this.later = 1; } }`;
  expect(declarationsLeft(code)).toEqual(['sometimes', 'later', 'added', 'static shared', '#hidden']);
});

test('nested classes and text outside ASCII come through whole', () => {
  const code = `return new (class { text = '页😀'; inner; kept = 1;
    constructor() { this.kept++; this.inner = new (class { deep; constructor() { this.deep = 'é'; } })(); } })()`;
  const changed = withoutAssignedFields(`function make() { ${code} }`);
  expect(changed).not.toMatch(/ (inner|deep);/);
  expect(new Function(`${changed}; return make()`)()).toEqual({ text: '页😀', kept: 2, inner: { deep: 'é' } });
});
