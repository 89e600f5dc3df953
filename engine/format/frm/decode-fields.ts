// The columns of a .frm file, as MySQL 5.0 to 5.7 and MariaDB write them.
import { type ColumnDefault, type ColumnSchema, isPluginType, PLUGIN_TYPE_BYTES } from '../../schema/table-schema';
import { lengthBytesOf } from '../../schema/stored-definition';
import { decodeAll } from '../../values/charset';
import { charsetOf, collationById } from '../../values/collation';
import {
  BINARY_COLLATION,
  type ColumnType,
  FLOATING_SCALE,
  isBlobKind,
  makeType,
  MAX_DECIMAL_PRECISION,
  type TypeKind,
  varchar,
} from '../../values/column-type';
import { FieldType } from '../../values/field-type';
import { LATIN1_SWEDISH_CI, maxByteLength, packLength } from '../../values/stored-type';
import {
  convertIntegerOrder,
  FIELD,
  FieldFlag,
  FieldRole,
  FORM,
  OLD_TEMPORAL_CODES,
  temporalWidth,
  TYPE_CODES,
} from './frm-layout';
import { damagedFrm, decodeComment, FrmReader } from './frm-reader';

/** What the rest of the file says about its columns. */
export interface FieldSurroundings {
  serverVersion: number;
  /** MariaDB 10.2 and later list all formulas after the comments, each with its column's number. */
  listsFormulas: boolean;
  collation: number;
  defaults: Buffer;
  variableRows: boolean;
  /** MariaDB: a byte of flags for each column, and the names of types that plugins define. */
  flags: Buffer | undefined;
  pluginTypes: Map<number, string>;
}

const KINDS = new Map(Object.entries(TYPE_CODES).map(([kind, code]) => [code, kind as TypeKind]));
const OLD_KINDS = new Map(Object.entries(OLD_TEMPORAL_CODES).map(([kind, code]) => [code, kind as TypeKind]));
const INVISIBILITY_MASK = 3;
const FORMULA_LIST_HEADER = 16;
const Formula = { Virtual: 0, Stored: 1 } as const;

function decodeMember(bytes: Buffer, collation: number): string {
  const charset = charsetOf({ collation });
  return decodeAll(charset, charset.minBytes > 1 ? Buffer.from(bytes.toString('latin1'), 'hex') : bytes);
}

function decodeType(field: Buffer, code: number, members: Buffer[] | undefined, tableCollation: number): ColumnType {
  // A compressed column's length counts the byte that says how a value was compressed.
  const length = field.readUInt16LE(FIELD.length) - Number(field[FIELD.role] === FieldRole.Compressed);
  const flags = field.readUInt16LE(FIELD.flags);
  const kind = code === FieldType.VarString ? 'varchar' : (KINDS.get(code) ?? OLD_KINDS.get(code));
  // Before MySQL 5.0.3 a DECIMAL was stored as its digits.
  if (code === FieldType.OldDecimal) return varchar(length, LATIN1_SWEDISH_CI);
  if (!kind || kind === 'null') throw damagedFrm(`there is no column type ${code}`);
  if (kind === 'json' || kind === 'geometry' || kind === 'date') return makeType(kind);
  if (kind === 'bit' || kind === 'year') return makeType(kind, { length });
  if (kind === 'time' || kind === 'datetime' || kind === 'timestamp') {
    const scale = Math.max(length - temporalWidth(kind) - 1, 0);
    if (scale > 6) throw damagedFrm(`a time has ${scale} digits of fraction`);
    return makeType(kind, { scale, oldTemporal: OLD_KINDS.has(code) });
  }
  if (['char', 'varchar', 'enum', 'set'].includes(kind) || isBlobKind(kind)) {
    const collation = (field[FIELD.collationHigh] << 8) | field[FIELD.collationLow] || tableCollation;
    if (!collationById(collation)) throw damagedFrm(`there is no collation ${collation}`);
    if (isBlobKind(kind)) return makeType(kind, { collation });
    if (kind === 'char' || kind === 'varchar') {
      return makeType(kind, { collation, length: Math.floor(length / charsetOf({ collation }).maxBytes) });
    }
    if (!members?.length) throw damagedFrm('an ENUM or SET has no members');
    return makeType(kind, { collation, members: members.map((member) => decodeMember(member, collation)) });
  }
  const sign = { unsigned: !(flags & FieldFlag.Signed), zerofill: (flags & FieldFlag.Zerofill) !== 0 };
  const scale = (flags >> FieldFlag.SCALE_SHIFT) & 0x3f;
  if (kind === 'float' || kind === 'double')
    return makeType(kind, { ...sign, length, scale: Math.min(scale, FLOATING_SCALE) });
  if (kind !== 'decimal') return makeType(kind, { ...sign, length });
  const precision = length - (scale > 0 ? 1 : 0) - (sign.unsigned ? 0 : 1);
  if (precision < Math.max(scale, 1) || precision > MAX_DECIMAL_PRECISION)
    throw damagedFrm(`there is no DECIMAL(${precision},${scale})`);
  return makeType(kind, { ...sign, length: precision, scale });
}

function decodeDefault(
  field: Buffer,
  { type, nullable }: Pick<ColumnSchema, 'type' | 'nullable'>,
  row: Buffer,
  isNull: boolean,
): ColumnDefault {
  const role = field[FIELD.role];
  if (role === FieldRole.DefaultNow || role === FieldRole.DefaultAndUpdateNow || role === FieldRole.OldTimestamp)
    return { kind: 'now' };
  if (field.readUInt16LE(FIELD.flags) & FieldFlag.NoDefault) return { kind: 'none' };
  if (nullable && isNull) return { kind: 'null' };
  if (role === FieldRole.AutoIncrement || role === FieldRole.Compressed || maxByteLength(type) > packLength(type))
    return { kind: 'none' };
  const slot = new FrmReader(row, field.readUIntLE(FIELD.rowOffset, 3) - 1);
  const prefixed = type.kind === 'varchar' && field[FIELD.type] === TYPE_CODES.varchar;
  const length = prefixed ? slot.number(lengthBytesOf(type)) : maxByteLength(type);
  return { kind: 'constant', stored: convertIntegerOrder(type, slot.take(length), 'stored') };
}

/** The formula of one column, in MySQL's form or in that of MariaDB before 10.2, which also hides the type there. */
function decodeOwnFormula(
  field: Buffer,
  formulas: FrmReader,
  serverVersion: number,
): { code: number; memberList: number; generated?: ColumnSchema['generated'] } {
  const [code, memberList] = [field[FIELD.type], field[FIELD.memberList]];
  if (code === TYPE_CODES.json && (serverVersion < 50700 || serverVersion >= 100000) && memberList > 0) {
    const formula = new FrmReader(formulas.take(memberList));
    const [version, realCode, stored] = formula.take(3);
    const realList = version === 2 ? formula.number(1) : 0;
    const expression = formula.take(formula.remaining).toString();
    return { code: realCode, memberList: realList, generated: { expression, stored: (stored & 1) !== 0 } };
  }
  if (!(field[FIELD.role] & FieldRole.Generated) || formulas.remaining === 0) return { code, memberList };
  const head = formulas.take(4);
  return {
    code,
    memberList,
    generated: { expression: formulas.take(head.readUInt16LE(1)).toString(), stored: head[3] !== 0 },
  };
}

function decodeFormulaList(formulas: FrmReader): Map<number, ColumnSchema['generated']> {
  const generated = new Map<number, ColumnSchema['generated']>();
  if (formulas.remaining > 0) formulas.take(FORMULA_LIST_HEADER);
  while (formulas.remaining > 0) {
    const [kind, column, length] = [formulas.number(1), formulas.number(2), formulas.number(2)];
    formulas.take(formulas.number(1));
    const expression = formulas.take(length).toString();
    if (kind <= Formula.Stored) generated.set(column, { expression, stored: kind === Formula.Stored });
  }
  return generated;
}

/** `body` is what follows the form. */
export function decodeFields(form: Buffer, body: FrmReader, around: FieldSurroundings): ColumnSchema[] {
  const section = (lengthAt: number): FrmReader => new FrmReader(body.take(form.readUInt16LE(lengthAt)));
  section(FORM.screensLength);
  const fields = Array.from({ length: form.readUInt16LE(FORM.fieldCount) }, () => body.take(FIELD.SIZE));
  const names = section(FORM.namesLength).nameList();
  const members = section(FORM.membersLength);
  const memberLists = Array.from({ length: form.readUInt16LE(FORM.memberListCount) }, () => members.nameList());
  const comments = section(FORM.commentsLength);
  const formulas = section(FORM.formulasLength);
  const listed = around.listsFormulas ? decodeFormulaList(formulas) : undefined;
  if (fields.length === 0 || names.length !== fields.length)
    throw damagedFrm('its columns and their names do not agree');

  let nullBit = around.variableRows ? 0 : 1;
  return fields.map((field, at) => {
    const { code, memberList, generated = listed?.get(at) } = decodeOwnFormula(field, formulas, around.serverVersion);
    const plugin = around.pluginTypes.get(at) ?? '';
    const type = isPluginType(plugin)
      ? makeType('char', { length: PLUGIN_TYPE_BYTES[plugin], collation: BINARY_COLLATION })
      : decodeType(field, code, memberLists[memberList - 1], around.collation);
    const flags = field.readUInt16LE(FIELD.flags);
    const nullable = (flags & FieldFlag.Nullable) !== 0;
    const isNull = (around.defaults[nullBit >> 3] & (1 << (nullBit & 7))) !== 0;
    // MySQL gives virtual columns the last null bits, and other engines keep a BIT's odd bits among them.
    if (nullable && (generated?.stored !== false || around.listsFormulas)) nullBit++;
    const bitsOutside = type.kind === 'bit' && !(flags & FieldFlag.BitsInRow);
    if (bitsOutside) nullBit += type.length & 7;
    const role = field[FIELD.role];
    const column: ColumnSchema = {
      name: names[at].toString(),
      type,
      nullable,
      default:
        generated || bitsOutside ? { kind: 'none' } : decodeDefault(field, { type, nullable }, around.defaults, isNull),
      onUpdateNow:
        role === FieldRole.UpdateNow || role === FieldRole.DefaultAndUpdateNow || role === FieldRole.OldTimestamp,
      autoIncrement: role === FieldRole.AutoIncrement,
      comment: decodeComment(comments.take(field.readUInt16LE(FIELD.commentLength)), around.collation),
    };
    if (generated) column.generated = generated;
    if (isPluginType(plugin)) column.storedAs = plugin;
    if (role === FieldRole.Compressed) column.storedAs = 'compressed';
    const invisibility = (around.flags?.[at] ?? 0) & INVISIBILITY_MASK;
    if (invisibility > 0) column.invisible = true;
    // The hash that MariaDB adds for a long unique key is computed, though no formula says so.
    if (invisibility === INVISIBILITY_MASK) column.generated ??= { expression: '', stored: false };
    return column;
  });
}
