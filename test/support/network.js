import { execFileSync } from 'node:child_process';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { listen } from './site.js';

/** A self-signed certificate for a name, as files in the project and as a server's options. */
export function certificate(project, name) {
  const [certFile, keyFile] = [project.at(`${name}.crt`), project.at(`${name}.key`)];
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', keyFile];
  const names = ['-subj', `/CN=${name}`, '-addext', `subjectAltName=DNS:${name}`];
  execFileSync('openssl', ['req', '-x509', ...key, ...names, '-days', '1', '-out', certFile], { stdio: 'pipe' });
  return { certFile, keyFile, tls: { cert: project.read(`${name}.crt`), key: project.read(`${name}.key`) } };
}

/** An HTTP proxy that sends everything to one loopback port, and notes what it was asked. */
export async function startProxy(targetPort, tls) {
  const asked = [];
  const note = ({ method, url, headers }) =>
    asked.push({ line: `${method} ${url}`, login: headers['proxy-authorization'] });
  const server = (tls ? https : http).createServer(tls ?? {}, (request, response) => {
    note(request);
    const target = { host: '127.0.0.1', port: targetPort, path: new URL(request.url).pathname };
    http.get(target, (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
  });
  server.on('connect', (request, socket) => {
    note(request);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    tunnel(socket, targetPort);
  });
  return { asked, url: `${tls ? 'https' : 'http'}://127.0.0.1:${await listen(server)}` };
}

/** The same for SOCKS5, with no login. */
export async function startSocksProxy(targetPort) {
  const server = net.createServer((socket) => {
    socket.once('data', () => {
      socket.write(Buffer.from([5, 0]));
      socket.once('data', () => {
        socket.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
        tunnel(socket, targetPort);
      });
    });
  });
  return `socks5://127.0.0.1:${await listen(server)}`;
}

function tunnel(socket, port) {
  const target = net.connect(port, '127.0.0.1');
  for (const end of [socket, target]) end.on('error', () => {});
  socket.pipe(target).pipe(socket);
}
