// The headers and checkpoints of a redo log of any version, and where its positions lie in the ring.
import { read32, read64 } from '../../format/bytes';
import { crc32c } from '../../format/checksum';
import { defineLayout, type Layout } from '../../format/layout';
import {
  BLOCK_SIZE,
  CHECKPOINT,
  CHECKPOINT_POSITIONS,
  decodeLogHeader,
  isSoundBlock,
  locateLsn,
  LOG_FILE_HEADER_SIZE,
  LOG_FORMAT,
  LOG_HEADER,
  ringCapacity,
} from '../../format/redo-blocks';
import { layoutParts, type Part } from '../parts/part';
import type { LogFile, LogPositions, LogSource } from './log-source';

export interface CheckpointView {
  file: string;
  position: number;
  lsn: number;
  /** Null where the format's checksum is not verified here. */
  sound: boolean | null;
  /** Recovery would start from this one. */
  newest: boolean;
  fields: Part[];
}

export interface RingView {
  capacity: number;
  positions: LogPositions;
  /** How far into the ring the checkpoint lies; other positions follow from their distance to it. */
  checkpointOffset: number;
}

export interface RedoOverview {
  /** Who wrote the log, as far as its header tells. */
  format: string;
  files: { name: string; size: number; fields: Part[] }[];
  checkpoints: CheckpointView[];
  /** Null where the records are not decoded. */
  ring: RingView | null;
}

interface LogFormat {
  header: Layout;
  checkpoint: Layout<'lsn'>;
  positions: readonly number[];
  isSound(header: Buffer, at: number): boolean | null;
}

const CURRENT: LogFormat = {
  header: LOG_HEADER,
  checkpoint: CHECKPOINT,
  positions: CHECKPOINT_POSITIONS,
  isSound: isSoundBlock,
};

const BEFORE_MYSQL_5_7: LogFormat = {
  header: defineLayout({ group: [0, 4, 'LOG_GROUP_ID'], startLsn: [4, 8, 'LOG_HEADER_START_LSN', 'lsn'] }),
  checkpoint: defineLayout({
    number: [0, 8, 'LOG_CHECKPOINT_NO'],
    lsn: [8, 8, 'LOG_CHECKPOINT_LSN', 'lsn'],
    offset: [16, 4, 'LOG_CHECKPOINT_OFFSET'],
    bufferSize: [20, 4, 'LOG_CHECKPOINT_LOG_BUF_SIZE'],
  }),
  positions: CHECKPOINT_POSITIONS,
  isSound: () => null,
};

const MYSQL_8_0_30: LogFormat = { ...CURRENT, checkpoint: defineLayout({ lsn: [8, 8, 'LOG_CHECKPOINT_LSN', 'lsn'] }) };

const MARIADB_10_8: LogFormat = {
  header: LOG_HEADER,
  checkpoint: defineLayout({ lsn: [0, 8, 'LOG_CHECKPOINT_LSN', 'lsn'], end: [8, 8, 'LOG_CHECKPOINT_END_LSN', 'lsn'] }),
  positions: [4096, 8192],
  isSound: (header, at) => crc32c(header.subarray(at, at + 60)) === read32(header, at + 60),
};

/** MariaDB sets the top bit of the format in an encrypted log. */
const FORMATS: Record<number, LogFormat | undefined> = {
  0: BEFORE_MYSQL_5_7,
  6: MYSQL_8_0_30,
  0x50687973: MARIADB_10_8,
};
const formatOf = (header: Buffer): LogFormat => FORMATS[read32(header, LOG_HEADER.format) & 0x7fff_ffff] ?? CURRENT;

export const isOurLogFormat = (header: Buffer): boolean => read32(header, LOG_HEADER.format) === LOG_FORMAT;

const inFile = (bytes: Buffer): Parameters<typeof layoutParts>[0] => ({ bytes, space: 0, page: 0 });

function checkpointsOf({ name, header }: LogFile): CheckpointView[] {
  const { checkpoint, positions, isSound } = formatOf(header);
  return positions
    .filter((position) => position + BLOCK_SIZE <= header.length)
    .map((position) => ({
      file: name,
      position,
      lsn: read64(header, position + checkpoint.lsn),
      sound: isSound(header, position),
      newest: false,
      fields: layoutParts(inFile(header), checkpoint, position),
    }));
}

function ringOf({ readable }: LogSource): RingView | null {
  if (!readable) return null;
  const { ring, anchor } = readable;
  const positions = readable.positions();
  const { file, position } = locateLsn(ring, anchor, positions.checkpoint);
  const checkpointOffset = file * (ring.fileSize - LOG_FILE_HEADER_SIZE) + position - LOG_FILE_HEADER_SIZE;
  return { capacity: ringCapacity(ring), positions, checkpointOffset };
}

export function viewRedo(log: LogSource): RedoOverview {
  const files = log.files();
  const [first] = files;
  // Since MySQL 8.0.30 every file has checkpoints of its own.
  const checkpoints = (formatOf(first.header) === MYSQL_8_0_30 ? files : [first]).flatMap(checkpointsOf);
  const rank = ({ lsn, fields }: CheckpointView): number[] => [lsn, Number(fields[0].value)];
  const [newest] = checkpoints
    .filter(({ sound }) => sound !== false)
    .sort((a, b) => rank(b)[0] - rank(a)[0] || rank(b)[1] - rank(a)[1]);
  if (newest) newest.newest = true;
  // A file that the ring has not reached yet has a blank header, which does not say its format.
  const fieldsOf = (header: Buffer): Part[] =>
    layoutParts(inFile(header), formatOf(first.header).header, 0, {
      creator: () => ({ value: decodeLogHeader(header).creator }),
    });
  return {
    format: formatOf(first.header) === BEFORE_MYSQL_5_7 ? 'MySQL ≤ 5.7.8' : decodeLogHeader(first.header).creator,
    files: files.map(({ name, size, header }) => ({ name, size, fields: fieldsOf(header) })),
    checkpoints,
    ring: ringOf(log),
  };
}
