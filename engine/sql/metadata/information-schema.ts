import type { SystemTable } from '../context';
import { COLUMN_TABLES } from './column-tables';
import { CONSTRAINT_TABLES } from './constraint-tables';
import { DICTIONARY_TABLES } from './dictionary-tables';
import { RELATION_TABLES } from './relation-tables';
import { FEATURE_TABLES } from './server-features';

/** The tables of information_schema that describe schemas, by name. */
export const SCHEMA_TABLES: Record<string, SystemTable> = {
  ...RELATION_TABLES,
  ...COLUMN_TABLES,
  ...CONSTRAINT_TABLES,
  ...FEATURE_TABLES,
  ...DICTIONARY_TABLES,
};
