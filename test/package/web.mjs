// `npm run test:web`: the tarball's web build and examples/web, in Chromium.
import './checks/chromium.mjs';
import './checks/web-example.mjs';
import './checks/web-example-workers.mjs';
