/* global expect, jest, test */
test('works in the sandbox, and again after the module registry is reset', async () => {
  const first = await require('./exercise.cjs')();
  jest.resetModules();
  expect(await require('./exercise.cjs')()).toEqual(first);
}, 120_000);
