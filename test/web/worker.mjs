// An edge worker that runs the cases, or hashes a request's body.
import { runCases } from './cases.mjs';
import { hashAsync } from './web.mjs';

export default {
  async fetch(request) {
    const name = new URL(request.url).pathname.slice(1);
    if (name === 'cases') return Response.json(await runCases(await request.json()));
    return new Response(await hashAsync(name, request.body, 'hex'));
  },
};
