// A class field without a value is first set to `undefined`. V8 then no longer trusts what the constructor puts there,
// and checks the value's shape at every use. The declarations of such fields are therefore left out of the bundle.
import { type ESTree, parseSync, type Plugin, Visitor } from 'vite';

/** The name of the field, if the statement is `this.name = …`. */
function fieldAssignedBy(statement: ESTree.Statement | ESTree.Directive): string | undefined {
  if (statement.type !== 'ExpressionStatement') return undefined;
  const { expression } = statement;
  if (expression.type !== 'AssignmentExpression' || expression.operator !== '=') return undefined;
  const { left } = expression;
  if (left.type !== 'MemberExpression' || left.computed || left.object.type !== 'ThisExpression') return undefined;
  return left.property.type === 'Identifier' ? left.property.name : undefined;
}

function needlessDeclarations({ body }: ESTree.ClassBody): ESTree.ClassElement[] {
  const statements = body.flatMap((member) =>
    member.type === 'MethodDefinition' && member.kind === 'constructor' ? (member.value.body?.body ?? []) : [],
  );
  const assigned = new Set(statements.map(fieldAssignedBy));
  return body.filter((member) => {
    if (member.type !== 'PropertyDefinition' || member.static || member.computed || member.value) return false;
    return member.key.type === 'Identifier' && assigned.has(member.key.name);
  });
}

export function withoutAssignedFields(code: string): string {
  const needless: ESTree.ClassElement[] = [];
  const visitor = new Visitor({ ClassBody: (body) => needless.push(...needlessDeclarations(body)) });
  visitor.visit(parseSync('chunk.js', code).program);
  let kept = '';
  let from = 0;
  for (const { start, end } of needless.sort((a, b) => a.start - b.start)) {
    kept += code.slice(from, start);
    from = end;
  }
  return kept + code.slice(from);
}

export const dropAssignedFields = (): Plugin => ({ name: 'drop-assigned-fields', renderChunk: withoutAssignedFields });
