import { serve } from '@hono/node-server';
import { hashAsync, HashTransformStream } from 'sha3-native';
import { app } from './app.mjs';
import { announce, codeOf, RAW_ROUTES } from './routes.mjs';

for (const [name, route] of Object.entries(RAW_ROUTES)) {
  app.post(`/upload/${name}`, async (c) => c.json(await route(c.env.incoming).catch(codeOf)));
  app.post(`/json/${name}`, async (c) => {
    await c.req.json();
    return c.json(await route(c.env.incoming).catch(codeOf));
  });
}

const hashBody = ({ req }) =>
  hashAsync('sha3-256', req.raw.body, 'hex').then((digest) => ({ digest }), codeOf);

app.post('/web/hashAsync', async (c) => c.json(await hashBody(c)));
app.post('/web/parsed', async (c) => {
  await c.req.json();
  return c.json(await hashBody(c));
});
app.post('/web/twice', async (c) => {
  await hashBody(c);
  return c.json(await hashBody(c));
});
app.post('/web/tap', async (c) => {
  const tap = new HashTransformStream('sha3-256', 'hex');
  await c.req.raw.body.pipeThrough(tap).pipeTo(new WritableStream());
  return c.json({ digest: await tap.digest() });
});
app.onError((_, c) => c.body(null, 500));

serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' }, announce);
