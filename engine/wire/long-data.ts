import { allocateValue } from '../common/long-buffers';
import { PAUSE, type Steps } from '../common/steps';

const COPIED_PER_STEP = 1024 * 1024;
/** A value that outgrows one step gets ample room at once, so that it seldom lies in memory twice. */
const ROOM_FACTOR = 64;

function* copyInSteps(from: Buffer, to: Buffer, start: number): Steps {
  for (let done = 0; done < from.length; done += COPIED_PER_STEP) {
    if (done > 0) yield PAUSE;
    from.copy(to, start + done, done, done + COPIED_PER_STEP);
  }
}

/** The pieces of one parameter that COM_STMT_SEND_LONG_DATA brings, joined as they arrive. */
export class LongData {
  private length: number;

  constructor(private room: Buffer) {
    this.length = room.length;
  }

  get bytes(): Buffer {
    return this.room.subarray(0, this.length);
  }

  *append(piece: Buffer, limit: number): Steps {
    const needed = this.length + piece.length;
    if (needed > this.room.length) {
      const larger = allocateValue(Math.min(needed * (needed > COPIED_PER_STEP ? ROOM_FACTOR : 2), limit));
      yield* copyInSteps(this.bytes, larger, 0);
      this.room = larger;
    }
    yield* copyInSteps(piece, this.room, this.length);
    this.length = needed;
  }
}
