// `npm run test:package`: the tarball, the ways that npm installs it, and failed loads.
import './checks/tarball.mjs';
import './checks/load-errors.mjs';
import './checks/stale.mjs';
import './checks/installs.mjs';
