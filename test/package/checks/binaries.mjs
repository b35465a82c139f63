import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { auditBinary } from '../../../scripts/prebuilds/audit.mjs';
import { filesOf, HOST, nameOf, RELEASED } from '../../../scripts/prebuilds/targets.mjs';
import { installedProject, PACKAGE } from '../support/project.mjs';
import { newFolder, run } from '../support/run.mjs';

describe('symbols', () => {
  for (const target of RELEASED.filter(({ libc }) => libc === 'glibc')) {
    it(`${nameOf(target)} is stripped, needs no more than Node and exports only its entry points`, async () => {
      const cwd = await installedProject();
      for (const path of filesOf(target).binaries) {
        assert.deepEqual(auditBinary(target, join(cwd, PACKAGE, path)), [], path);
      }
    });
  }

  it('the audit finds each fault in a library made to have them', async () => {
    const cwd = newFolder('faulty');
    const source = '#include <dlfcn.h>\nvoid *clash(void) { return dlopen("", 0); }\n';
    writeFileSync(join(cwd, 'faulty.c'), source);
    await run(['cc', '-shared', '-fPIC', 'faulty.c', '-o', 'faulty.so'], { cwd });
    assert.deepEqual(auditBinary(HOST, join(cwd, 'faulty.so')), [
      'needs GLIBC_2.34',
      'exports clash',
      'lacks napi_register_module_v1',
      'lacks node_api_module_get_api_version_v1',
      'is not stripped',
    ]);
  });
});
