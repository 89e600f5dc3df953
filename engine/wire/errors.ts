import { SqlError } from '../common/errors';

/** After one of these the two sides no longer agree where a packet starts, so the connection ends. */
export class ProtocolError extends SqlError {}

export const packetTooLarge = (limit: number): SqlError =>
  new ProtocolError(1153, '08S01', `Got a packet bigger than 'max_allowed_packet' bytes (${limit})`);

export const packetsOutOfOrder = (): SqlError => new ProtocolError(1156, '08S01', 'Got packets out of order');

export const badHandshake = (reason: string): SqlError => new ProtocolError(1043, '08S01', `Bad handshake: ${reason}`);

export const accessDenied = (user: string, withPassword: boolean): SqlError =>
  new ProtocolError(
    1045,
    '28000',
    `Access denied for user '${user.slice(0, 48)}'@'localhost' (using password: ${withPassword ? 'YES' : 'NO'})`,
  );

export const clientGone = (): SqlError =>
  new ProtocolError(1158, '08S01', 'Got an error reading communication packets');

export const tooManyConnections = (): SqlError => new SqlError(1040, '08004', 'Too many connections');

export const malformedPacket = (): SqlError => new SqlError(1835, 'HY000', 'Malformed communication packet.');

export const unknownCommand = (): SqlError => new SqlError(1047, '08S01', 'Unknown command');

export const longDataTooLarge = (): SqlError =>
  new SqlError(1105, 'HY000', "Parameter data sent in pieces is longer than 'max_allowed_packet' bytes");
