// `npm run test:platforms`: the tarball on other processors, runtimes, package managers, bundlers
// and compilers. It needs Linux on x64; docs/releasing.md lists the Debian packages.
import './checks/tarball.mjs';
import './checks/binaries.mjs';
import './checks/load-errors.mjs';
import './checks/runtimes.mjs';
import './checks/bundlers.mjs';
import './checks/managers.mjs';
import './checks/emulated.mjs';
import './checks/compilers.mjs';
