// The structdump text format. docs/text-format.md says what the lines mean,
// and src/schema/syntax.ts gives the types of the trees built here.
//
// start: Line, HintLine, Sequence, Expression, Value, Path, TypeText, Select, Checksum, TypeReference, Ratio, Signed

{{
const ESCAPES = { n: '\n', r: '\r', t: '\t', a: '\x07', b: '\b', f: '\f', v: '\v', e: '\x1b', 0: '\0' };

function leftToRight(head, tail) {
  return tail.reduce((left, [operator, right]) => ({ kind: 'binary', operator, left, right }), head);
}
}}

{
let items = 0;

function spanned(node) {
  const { start, end } = range();
  node.start = start;
  node.end = end;
  return node;
}

function characterCode([part, ...others]) {
  if (part === undefined || others.length > 0 || (typeof part === 'string' && [...part].length > 1)) error('a character is one letter; put a string in "quotes"');
  return BigInt(typeof part === 'number' ? part : part.codePointAt(0));
}

function codePoint(digits) {
  const value = parseInt(digits, 16);
  if (value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff)) error(`${text()} is not a Unicode character`);
  return String.fromCodePoint(value);
}
}

// ---- Lines ----

Line
  = _ line:(Assignment / Section / Hidden / Directive)? _ Comment? { return line ?? { kind: 'blank' }; }

Comment "a comment" = "#" .*

Section
  = "[" _ (RecordKeyword __)? label:Label id:(_ "@" @Id)? _ "]" { return spanned({ kind: 'section', label, id }); }

Label "a type name" = $(TypeName ("/" Name)? ("*" / "[" [0-9]* "]")*)

Assignment
  = path:Path _ "=" _ value:Value DecimalComma? { return { kind: 'assignment', path, value }; }

DecimalComma
  = "," [0-9]+ { error('a comma in a number is ambiguous: write 1.5 for a fraction and 1500 for a thousand, and put a list in [ ]'); }

Hidden
  = "~" where:(Unsigned / Outside) _ "=" _ bytes:Bytes times:(_ "*" _ @Count)?
    { return spanned({ kind: 'hidden', where, bytes, times: times ?? 1 }); }

Outside = word:$("head"i / "tail"i / "pad"i / "unpadded"i / "erased"i) { return word.toLowerCase(); }

// ---- Paths ----

Path
  = head:MemberName tail:Step* { return spanned({ steps: [head, ...tail] }); }

MemberName "a member name" = Name

Step
  = "." @MemberName
  / "[" _ first:Count last:(_ ".." _ @Count)? _ "]" { return last === null ? first : { first, last }; }

// ---- Values ----

Value
  = Bytes / Quoted / Character / List / Reference / Boxed / Bits / Address / Union / CurlyQuote

Union
  = head:Term tail:(_ "|" _ @Term)* { return tail.length === 0 ? head : spanned({ kind: 'flags', terms: [head, ...tail] }); }

Term = Number / Word

Word "a name"
  = [+-]? ScopedName { return spanned({ kind: 'word', text: text() }); }

Number "a number"
  = sign:$[+-]? body:(HexFloat / Decimal / Integer) !NameCharacter { body.negative = sign === '-'; return spanned(body); }

Integer
  = &("0" [xbo]i) value:Unsigned [uUlL]|0..3| { return { kind: 'integer', magnitude: value, isBits: true }; }
  / value:Unsigned [uUlL]|0..3| like:(__ "like"i _ @Quoted)? { return { kind: 'integer', magnitude: value, like: like?.parts }; }

// A MAC or an IPv4 address.
Address
  = (Hex Hex)|3.., ":"| !NameCharacter { return spanned({ kind: 'bytes', hex: text().replaceAll(':', ''), isAddress: true }); }
  / parts:($[0-9]+)|4, "."| !NameCharacter {
      if (parts.some((part) => part > 255 || /^0./.test(part))) error('an IPv4 address is four numbers from 0 to 255, with no leading zeros');
      return spanned({ kind: 'bytes', hex: parts.map((part) => Number(part).toString(16).padStart(2, '0')).join(''), isAddress: true });
    }

Unsigned "a number"
  = digits:$("0x"i [0-9a-f]i+ / "0b"i [01]+ / "0o"i [0-7]+ / LeadingZero / [0-9]+) {
      if (digits.length > 6000) error('this number has too many digits');
      return BigInt(digits);
    }

LeadingZero
  = "0" [0-9]+ { error(`a leading zero is ambiguous, because C reads ${text()} as octal: drop the zero, or write 0o${text().slice(1)}`); }

Decimal
  = digits:$(([0-9]+ "." !"." [0-9]* / "." [0-9]+) Exponent? / [0-9]+ Exponent) [fl]i? { return { kind: 'decimal', digits }; }

Exponent = "e"i [+-]? [0-9]+

HexFloat
  = "0x"i whole:$[0-9a-f]i+ fraction:("." @$[0-9a-f]i*)? "p"i exponent:$([+-]? [0-9]+) [fl]i?
    { return { kind: 'hex-float', digits: whole + (fraction ?? ''), exponent: Number(exponent) - 4 * (fraction ?? '').length }; }

Bits
  = word:$("nan"i / "bits"i) "(" _ bits:Unsigned _ ")" { return spanned({ kind: 'bits', bits, mustBeNan: word.length === 3 }); }

Bytes
  = 'x"'i digits:$[^"]* '"' {
      const groups = digits.trim().split(/[ \t:,-]+/);
      if (groups.some((group) => group.length % 2 === 1 || /[^0-9a-f]/i.test(group))) error('x"…" holds pairs of hex digits, as in x"02 ff"');
      return spanned({ kind: 'bytes', hex: groups.join('') });
    }

Quoted
  = '"' parts:($[^"\\]+ / Escape)* ('"' / Unclosed) { return spanned({ kind: 'string', parts }); }

Character
  = "'" parts:($[^'\\]+ / Escape)* ("'" / Unclosed) { return spanned({ kind: 'character', parts }); }

Unclosed = !. { error('the closing quote is missing; write a line break inside a string as \\n'); }

// A number among the parts of a string is one raw code unit.
Escape
  = "\\" @(
      "x" digits:($Hex|2| / "{" @$Hex|1..8| "}") { return parseInt(digits, 16); }
    / digits:("u" @$Hex|4| / "u{" @$Hex|1..6| "}" / "U" @$Hex|8|) { return codePoint(digits); }
    / letter:($"0" ![0-9] { return '0'; } / [nrtabfve]) { return ESCAPES[letter]; }
    / ["'\\?]
    / .? { error(`\\${text()} is not an escape here; write \\\\ for a backslash, and a byte as two hex digits, as in \\x1b`); }
  )

Hex = [0-9a-f]i

CurlyQuote
  = [\u2018\u2019\u201c\u201d\u201e\u00ab] { error('a curly quote is not a quote here; type a straight one'); }

List
  = "[" _ values:Item|.., _ "," _| _ ","? _ "]" { return spanned({ kind: 'list', values }); }

Item
  = value:Value { if (++items > 100000) error('a line holds at most 100000 elements; wrap the array, as in a[0..7] = […]'); return value; }

Reference
  = "@" id:Id steps:Step* tag:(_ "|" _ @Unsigned)? { return spanned({ kind: 'reference', id, steps, tag: tag ?? undefined }); }

Boxed
  = "&" _ value:Value { return spanned({ kind: 'boxed', value }); }

Id "an ID" = $(NameCharacter / "-")+

// ---- Preamble and trailer ----

Directive
  = "%" @(Version / Kind / Format / Target / Types / Enum / Record / Segment / Place / Symbol / End / Member)

Version = "structdump"i __ version:Count { return { kind: 'version', version }; }

Kind = "kind"i __ name:$("raw"i / "image"i / "pack"i) { return { kind: 'kind', name: name.toLowerCase() }; }

Format
  = "format"i __ name:$[0-9a-z-]i+ settings:(__ @Setting)*
    { return { kind: 'format', name: name.toLowerCase(), settings }; }

Setting = @Name "=" @$[0-9a-z:]i*

Target
  = "target"i __ name:$[0-9a-z_.-]i+ __ "endian="i endian:Endian __ "pointer="i pointerSize:Count
    { return { kind: 'target', target: { name, endian, pointerSize } }; }

Endian = word:("little"i / "big"i) { return word.toLowerCase(); }

Types = "type"i __ items:Sequence written:Written? { return { kind: 'types', items, written }; }

// The line's hints or counts as the user wrote them, where they named constants of the header.
Written = _ "# as written: " @$.*

Enum
  = "enum"i __ name:TypeName ":" _ storage:Name _ "{" _ values:EnumValue|.., _ "," _| _ "}" { return { kind: 'enum', name, storage, values }; }

EnumValue = name:Name _ "=" _ value:Signed { return { name, value }; }

Signed = minus:"-"? value:Unsigned { return minus ? -value : value; }

Record
  = keyword:RecordKeyword __ name:TypeName size:(__ "size="i @Count)? like:(__ "like="i @TypeName)? hints:$(__ "with" Hints)? written:Written?
    { return { kind: 'record', keyword, name, size, like, hints: hints.replace(/^\s*with/, ''), written }; }

RecordKeyword = word:("struct"i / "union"i) { return word.toLowerCase(); }

Member
  = __ name:(@Name ":" __)? type:TypeText width:(":" @Count)? position:(__ "@" @Count @("." @Count)?)? hints:Hints written:Written?
    { return { kind: 'member', name, type, width, offset: position && position[0], bit: position && position[1], hints, written }; }

// As in C, but read from left to right: char*[4] is four pointers, and char[4]* is a pointer to an array.
TypeText
  = keyword:(@(RecordKeyword / "enum"i { return 'enum'; }) __)? name:TypeName portable:("/" @Name)? suffixes:TypeSuffix*
    { return { keyword, name, portable, suffixes }; }

TypeSuffix
  = "*"
  / ("[" @Count? "]")+

Segment = "segment"i __ address:Unsigned __ "size="i size:Count { return { kind: 'segment', address, size }; }

Place
  = "place"i __ owner:$("@" Id Step* "*"*) __ address:Unsigned __ "size="i size:Count { return { kind: 'place', owner, address, size }; }

Symbol = "symbol"i __ name:Name __ address:Unsigned { return { kind: 'symbol', name, address }; }

End = "end"i { return { kind: 'end' }; }

// ---- Hints, which options also use ----

HintLine
  = _ hint:((RecordKeyword __)? head:CxxName path:("." @$NameCharacter+)* start:HintStart Hints { return { path: [head, ...path], start }; })? _ Comment?
    { return hint; }

HintStart = &(__ [^#]) { return offset(); }

// Each hint reads its own argument, with one of the rules below: see src/schema/hints.ts.
Hints = $(__ ("'" [ -~] "'=" / Quoted / Character / [^ \t#])+)*

Select
  = selector:NamePath ":" cases:SelectCase|1.., "," _| { return { selector, cases }; }

SelectCase
  = label:(Signed / "'" letter:[ -~] "'" { return BigInt(letter.charCodeAt(0)); } / ScopedName) "=" arm:Name { return { label, arm }; }

Checksum
  = algorithm:$([^ \t([]+ ("[" [^\]]* "]")?) "(" _ from:NamePath? _ ".." _ to:NamePath? _ ")" { return { algorithm, from, to }; }

TypeReference = ((RecordKeyword / "enum") __)? @$(CxxName ("." NameCharacter+)* ("/" Name)? ("*" / "[" [0-9]* "]")*)

Ratio = numerator:$([+-]? (Decimal / Unsigned)) denominator:("/" @$(Decimal / Unsigned))? { return [numerator, denominator ?? '1']; }

// ---- Type sequences ----

Sequence = _ @SequenceItem|1.., _ "," _| _

SequenceItem
  = "(" items:Sequence ")" count:Repetition? { return { kind: 'group', items, count }; }
  / choices:Choice|1.., _ "|" _| { return { kind: 'records', choices }; }

Choice = name:$((CxxName ("." NameCharacter+)*)|1.., __|) count:Repetition? { return { name, count }; }

Repetition
  = _ "[" _ "until" __ until:Expression _ "]" { return { until }; }
  / _ "[" _ count:Expression? _ "]" { return count ?? 'all'; }

// ---- Expressions, with C's precedence ----

Expression
  = test:Or branches:(_ "?" _ @Expression _ ":" _ @Expression)?
    { return branches === null ? test : { kind: 'conditional', test, then: branches[0], otherwise: branches[1] }; }

Or = head:And tail:(_ @"||" _ @And)* { return leftToRight(head, tail); }
And = head:BitOr tail:(_ @"&&" _ @BitOr)* { return leftToRight(head, tail); }
BitOr = head:BitXor tail:(_ @"|" _ @BitXor)* { return leftToRight(head, tail); }
BitXor = head:BitAnd tail:(_ @"^" _ @BitAnd)* { return leftToRight(head, tail); }
BitAnd = head:Equality tail:(_ @"&" _ @Equality)* { return leftToRight(head, tail); }
Equality = head:Relation tail:(_ @("==" / "!=" / LoneEquals) _ @Relation)* { return leftToRight(head, tail); }
Relation = head:Shift tail:(_ @("<=" / ">=" / "<" / ">") _ @Shift)* { return leftToRight(head, tail); }
Shift = head:Sum tail:(_ @("<<" / ">>") _ @Sum)* { return leftToRight(head, tail); }
Sum = head:Product tail:(_ @[+-] _ @Product)* { return leftToRight(head, tail); }
Product = head:Operand tail:(_ @[*/%] _ @Operand)* { return leftToRight(head, tail); }

LoneEquals = "=" { error('compare with ==, as in C'); }

Operand
  = &{ return ++items < 100000; } @(
      operator:[!~-] _ operand:Operand { return { kind: 'unary', operator, operand }; }
    / real:Decimal { return { kind: 'real', value: Number(real.digits) }; }
    / value:Unsigned [uUlL]|0..3| { return { kind: 'number', value }; }
    / bytes:Bytes { return { kind: 'string', parts: (bytes.hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16)) }; }
    / string:Quoted { return { kind: 'string', parts: string.parts }; }
    / character:Character { return { kind: 'number', value: characterCode(character.parts) }; }
    / "sizeof" _ "(" _ type:$((CxxName ("." NameCharacter+)*)|1.., __|) _ ")" { return { kind: 'sizeof', type }; }
    / head:ScopedName tail:("." @Name / "[" _ @Expression _ "]")* { return { kind: 'member', path: [head, ...tail] }; }
    / "(" _ @Expression _ ")"
    / CurlyQuote
  )

// ---- Words ----

NamePath = Name|1.., "."|

ScopedName = $(Name|1.., "::"|)

// As in net::Config and Box<unsigned int, 3>.
CxxName = $("::"? (Name TemplateArguments?)|1.., "::"|)

TemplateArguments = "<" ([^<>] / TemplateArguments)* ">"

TypeName = $(Name ("." NameCharacter+)*)

Name = $([A-Za-z_$\p{L}] NameCharacter*)

NameCharacter = [A-Za-z0-9_$] / [\p{L}\p{N}\p{M}]

Count "a number"
  = value:Unsigned { if (value > 0xffffffffffff) error('this number is too large'); return Number(value); }

_ "a space" = [ \t]*

__ "a space" = [ \t]+
