// `npm run test:package`: the tarball, the ways that npm installs it, failed loads, and the quicker tools.
import './checks/tarball.mjs';
import './checks/resolving.mjs';
import './checks/types.mjs';
import './checks/jest29.mjs';
import './checks/load-errors.mjs';
import './checks/sandboxes.mjs';
import './checks/esbuild.mjs';
import './checks/beside-bundle.mjs';
import './checks/vite.mjs';
import './checks/tracer.mjs';
import './checks/stale.mjs';
import './checks/installs.mjs';
