import { app } from './app.mjs';
import { announce, codeOf, RAW_ROUTES } from './routes.mjs';

for (const [name, route] of Object.entries(RAW_ROUTES)) {
  app.post(`/upload/${name}`, async (request) => route((await request.file()).file).catch(codeOf));
  app.post(`/json/${name}`, (request) => route(request.raw).catch(codeOf));
}

await app.listen({ port: 0, host: '127.0.0.1' });
announce(app.server.address());
