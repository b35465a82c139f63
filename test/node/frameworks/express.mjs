import { once } from 'node:events';
import express from 'express';
import multer from 'multer';
import { app } from './app.mjs';
import { announce, codeOf, RAW_ROUTES } from './routes.mjs';

for (const [name, route] of Object.entries(RAW_ROUTES)) {
  const outcomeOf = (stream) => route(stream).catch(codeOf);
  const storage = {
    _handleFile: (_, { stream }, done) =>
      outcomeOf(stream).then((result) => done(null, { result })),
    _removeFile: (_request, _file, done) => done(),
  };
  app.post(`/upload/${name}`, multer({ storage }).single('file'), ({ file }, response) =>
    response.json(file.result),
  );
  app.post(`/json/${name}`, express.json(), async (request, response) =>
    response.json(await outcomeOf(request)),
  );
}
app.use((error, _request, response, next) =>
  response.headersSent
    ? next(error)
    : response.sendStatus(error.code === 'LIMIT_FILE_SIZE' ? 413 : 500),
);

const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');
announce(server.address());
