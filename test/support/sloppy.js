import zlib from 'node:zlib';

export const BODY = '<!DOCTYPE html><html><body><p>ok</p></body></html>';

const OK = 'HTTP/1.1 200 OK\r\n';
const LENGTH = `Content-Length: ${BODY.length}\r\n`;
const SIZE = BODY.length.toString(16);
const CHUNKED = 'Transfer-Encoding: chunked\r\n';

export const gzip = (text) => zlib.gzipSync(Buffer.from(text, 'latin1')).toString('latin1');
export const reply = (lines, body = BODY, start = OK) =>
  `${start}${lines}Content-Length: ${body.length}\r\n\r\n${body}`;
const chunks = (body) => `${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n`;

/** Each holds `BODY`. The bytes are one a character. */
export const READABLE = {
  'a folded header': reply('X-A: 1;\r\n  2\r\n\t3\r\n'),
  'a folded coding': reply('Content-Encoding:\r\n gzip\r\n', gzip(BODY)),
  'a space before the first header': reply(' X-A: 1\r\n'),
  'a space in a name': reply('X A: 1\r\n'),
  'a space after a name': reply('Content-Encoding : gzip\r\n', gzip(BODY)),
  'odd names': reply(': 1\r\nX(\xe9): 1\r\n__proto__: 1\r\nconstructor: 1\r\n'),
  'bare line feeds': reply('X-A: 1\r\n').replaceAll('\r', ''),
  'a doubled carriage return': reply('X-A: 1\r\r\n'),
  'control bytes': reply('X-A: a\x01\x7f\rb\r\nSet-Cookie: a=\x01\r\nContent-Type: text/html\x0b\r\n'),
  'a control byte in the reason': reply('', BODY, 'HTTP/1.1 200 O\x01K\r\n'),
  'no reason': reply('', BODY, 'HTTP/1.1 200\r\n'),
  'spaces in the status line': reply('', BODY, 'HTTP/1.1  200  OK\r\n'),
  'HTTP/2 in the status line': reply('', BODY, 'HTTP/2 200\r\n'),
  'an empty line first': `\r\n${reply('')}`,
  'a large header': reply(`X-A: ${'a'.repeat(90_000)}\r\n`),
  'Content-Length twice': reply(LENGTH),
  'Content-Length as a list': `${OK}Content-Length: ${BODY.length}, ${BODY.length},\r\n\r\n${BODY}`,
  'Content-Length with a semicolon': `${OK}Content-Length: ${BODY.length};\r\n\r\n${BODY}`,
  'Content-Length beside chunks': `${OK}Content-Length: 5\r\n${CHUNKED}\r\n${chunks(BODY)}`,
  'letters after a chunk size': `${OK}${CHUNKED}\r\n${SIZE}zz\r\n${BODY}\r\n0\r\n\r\n`,
  'sloppy chunks after tidy ones': `${OK}${CHUNKED}\r\n2\r\n<!\r\n30\n${BODY.slice(2)}\r\n0\r\n\n`,
  'chunked twice': `${OK}${CHUNKED}${CHUNKED}\r\n${chunks(BODY)}`,
  'sloppy chunks': `${OK}${CHUNKED}\r\n0${SIZE} ;a b\n${BODY}\n0 \nX A: 1\n\n`,
  'gzip for the transfer': `${OK}Transfer-Encoding: gzip, chunked\r\n\r\n${chunks(gzip(BODY))}`,
  'identity for the transfer': reply('Transfer-Encoding: identity\r\n'),
  'no length': `${OK}\r\n${BODY}`,
  'bytes after the body': `${reply('')}\r\njunk`,
  'an unasked 100': `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 100 Continue\n\n${reply('')}`,
  'early hints': `HTTP/1.1 103 Early Hints\r\nLink : </a>\r\n\r\n${reply('')}`,
  'an offer to upgrade': reply('Upgrade: h2,h2c\r\nConnection: Upgrade\r\n'),
  'codings on several lines': reply('Content-Encoding: gzip\r\nContent-Encoding: gzip\r\n', gzip(gzip(BODY))),
  'codings among spaces': reply('Content-Encoding:  identity , GZIP ,\t\r\n', gzip(BODY)),
  'deflate that is called gzip': reply('Content-Encoding: gzip\r\n', zlib.deflateSync(BODY).toString('latin1')),
  'the coding none': reply('Content-Encoding: none\r\n'),
  'a 206 with the whole page': reply(
    `Content-Range: bytes 0-${BODY.length - 1}/${BODY.length}\r\n`,
    BODY,
    'HTTP/1.1 206 Partial Content\r\n',
  ),
};

export const UNREADABLE = {
  'lengths that disagree': [reply('Content-Length: 5\r\n'), 'disagree'],
  'a length that is no number': [`${OK}Content-Length: -1\r\n\r\n${BODY}`, 'no number'],
  'a length over the limit': [`${OK}X A: 1\r\nContent-Length: ${'9'.repeat(30)}\r\n\r\n`, 'limit of 50 MB'],
  'a sloppy head and a short body': [reply(`X A: 1\n${LENGTH}`).slice(0, -3), /cut off|closed early/],
  'a space after Content-Length and a short body': [`${OK}Content-Length : 99\r\n\r\n${BODY}`, /cut off|closed early/],
  'no last chunk': [`${OK}Connection: close\n${CHUNKED}\n${SIZE}\n${BODY}\n`, /cut off|closed early/],
  'a chunk that runs over': [`${OK}${CHUNKED}\r\n5\r\n${BODY}\r\n0\r\n\r\n`, 'longer than it says'],
  'a chunk size that only starts with 0': [`${OK}${CHUNKED}\r\n0x${SIZE}\r\n${BODY}\r\n\r\n`, 'no size'],
  'a head that is cut off': [`${OK}X-A: 1\r\n`, 'closed early'],
  'a head without end': [OK + 'X-A: 1\r\n'.repeat(40_000), 'KB of headers'],
  'no empty line before the body': [`${OK}<p>lost</p>\n\n${BODY}`, 'without a colon'],
  'a zero byte': [reply('X-A: \0\r\n'), 'zero byte'],
  'no status line': [`${BODY}\n`, 'no HTTP status line'],
  'a 100 alone': ['HTTP/1.1 100 Continue\r\n\r\n', 'closed early'],
  'an unknown coding': [reply('Content-Encoding: compress\r\n'), 'unknown Content-Encoding "compress"'],
  'an unknown coding on an earlier line': [
    reply('Content-Encoding: lzma\r\nContent-Encoding: gzip\r\n', gzip(BODY)),
    '"lzma"',
  ],
  'a partial 206': [reply('Content-Range: bytes 0-49/99\r\n', BODY, 'HTTP/1.1 206 Partial\r\n'), 'only a part'],
};
