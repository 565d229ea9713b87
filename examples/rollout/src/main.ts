import { createServer } from 'node:http';
import { featuresFor } from './flags';
import { page } from './page';

const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
  // A real app takes the user from its session.
  const user = { id: searchParams.get('id') ?? '', plan: searchParams.get('plan') ?? 'free' };
  response.end(pathname === '/features' ? JSON.stringify(featuresFor(user)) : page(user));
});

server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () =>
  console.log(JSON.stringify(server.address())),
);
