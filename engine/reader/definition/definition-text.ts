import { isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';

/** A script as an editor saved it. One that says it is UTF-8 is so, whatever bytes its blobs hold. */
export function decodeDefinitionText(bytes: Buffer): string {
  const isUnicode = isUtf8(bytes) || bytes.includes('SET NAMES utf8');
  const detected = isUnicode ? null : chardet.detect(bytes.subarray(0, 65536));
  return iconv.decode(bytes, detected && iconv.encodingExists(detected) ? detected : 'utf8');
}
