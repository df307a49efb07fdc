// The structdump text format, version 1. docs/text-format.md says what the lines mean,
// and src/schema/syntax.ts gives the types of the trees built here.
//
// start: Line, HintLine, HintWords, Sequence, Value, Path, TypeText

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
  = "~" where:(Unsigned / "head"i { return 'head'; } / "tail"i { return 'tail'; }) _ "=" _ bytes:Bytes times:(_ "*" _ @Count)?
    { return spanned({ kind: 'hidden', where, bytes, times: times ?? 1 }); }

// ---- Paths ----

Path
  = head:MemberName tail:Step* { return spanned({ steps: [head, ...tail] }); }

MemberName "a member name" = Name

Step
  = "." @MemberName
  / "[" _ first:Count last:(_ ".." _ @Count)? _ "]" { return last === null ? first : { first, last }; }

// ---- Values ----

Value
  = Bytes / Quoted / Character / List / Reference / Boxed / Bits / Union / CurlyQuote

Union
  = head:Term tail:(_ "|" _ @Term)* { return tail.length === 0 ? head : spanned({ kind: 'flags', terms: [head, ...tail] }); }

Term = Number / Word

Word "a name"
  = [+-]? Name { return spanned({ kind: 'word', text: text() }); }

Number "a number"
  = sign:$[+-]? body:(HexFloat / Decimal / Integer) !NameCharacter { body.negative = sign === '-'; return spanned(body); }

Integer
  = value:Unsigned [uUlL]|0..3| { return { kind: 'integer', magnitude: value }; }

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
  = "@" id:Id steps:Step* { return spanned({ kind: 'reference', id, steps }); }

Boxed
  = "&" _ value:Value { return spanned({ kind: 'boxed', value }); }

Id "an ID" = $(NameCharacter / "-")+

// ---- Preamble and trailer ----

Directive
  = "%" @(Version / Kind / Format / Target / Types / Enum / Record / Segment / Place / Symbol / End / Member)

Version = "structdump"i __ version:Count { return { kind: 'version', version }; }

Kind = "kind"i __ name:$("raw"i / "image"i / "pack"i) { return { kind: 'kind', name: name.toLowerCase() }; }

Format
  = "format"i __ name:$("flat"i / "ihex"i / "srec"i / "core"i / "elf"i) settings:(__ @Setting)*
    { return { kind: 'format', name: name.toLowerCase(), settings }; }

Setting = @Name "=" @$[0-9a-z]i*

Target
  = "target"i __ name:$[0-9a-z_.-]i+ __ "endian="i endian:Endian __ "pointer="i pointerSize:Count
    { return { kind: 'target', target: { name, endian, pointerSize } }; }

Endian = word:("little"i / "big"i) { return word.toLowerCase(); }

Types = "type"i __ items:Sequence { return { kind: 'types', items }; }

Enum
  = "enum"i __ name:TypeName ":" _ storage:Name _ "{" _ values:EnumValue|.., _ "," _| _ "}" { return { kind: 'enum', name, storage, values }; }

EnumValue = name:Name _ "=" _ value:Signed { return { name, value }; }

Signed = minus:"-"? value:Unsigned { return minus ? -value : value; }

Record
  = keyword:RecordKeyword __ name:TypeName size:(__ "size="i @Count)? like:(__ "like="i @TypeName)?
    { return { kind: 'record', keyword, name, size, like }; }

RecordKeyword = word:("struct"i / "union"i) { return word.toLowerCase(); }

Member
  = __ name:(@Name ":" __)? type:TypeText width:(":" @Count)? position:(__ "@" @Count @("." @Count)?)? words:(__ @$HintWord)*
    { return { kind: 'member', name, type, width, offset: position && position[0], bit: position && position[1], words }; }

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

// ---- Hints and type sequences, which options also use ----

HintLine
  = _ hint:((RecordKeyword __)? path:NamePath __ words:HintWords { return { path, words }; })? _ Comment? { return hint; }

HintWords = HintWord|1.., __|

HintWord "a hint"
  = "count="i expression:Expression { return { word: 'count', expression }; }
  / "select="i selector:NamePath ":" cases:SelectCase|1.., "," _| { return { word: 'select', selector, cases }; }
  / "flags="i ("enum" __)? name:TypeName { return { word: 'flags', name }; }
  / "as="i (RecordKeyword __)? name:Label { return { word: 'as', name }; }
  / "container="i (RecordKeyword __)? path:$TypeName { return { word: 'container', path: path.split('.') }; }
  / "offset="i origin:$("file"i / "self"i / "parent"i) { return { word: 'offset', origin: origin.toLowerCase() }; }
  / "endian="i endian:Endian { return { word: 'endian', endian }; }
  / "checksum="i algorithm:$[0-9a-z_/-]i+ "(" _ from:NamePath _ ".." _ to:NamePath _ ")" { return { word: 'checksum', algorithm, from, to }; }
  / word:$("key"i / "hex"i / "string"i / "bytes"i / "time"i / "opaque"i) !NameCharacter { return { word: word.toLowerCase() }; }

SelectCase
  = label:(Signed / "'" letter:[ -~] "'" { return BigInt(letter.charCodeAt(0)); } / Name) "=" arm:Name { return { label, arm }; }

Sequence = _ @SequenceItem|1.., _ "," _| _

SequenceItem
  = name:$(TypeName|1.., __|) count:(_ "[" _ count:Expression? _ "]" { return count ?? 'all'; })? { return { name, count }; }

Expression = head:And tail:(_ @"|" _ @And)* { return leftToRight(head, tail); }
And = head:Shift tail:(_ @"&" _ @Shift)* { return leftToRight(head, tail); }
Shift = head:Sum tail:(_ @("<<" / ">>") _ @Sum)* { return leftToRight(head, tail); }
Sum = head:Product tail:(_ @[+-] _ @Product)* { return leftToRight(head, tail); }
Product = head:Operand tail:(_ @[*/%] _ @Operand)* { return leftToRight(head, tail); }

Operand
  = &{ return ++items < 100000; } @(
      value:Unsigned { return { kind: 'number', value }; }
    / path:NamePath { return { kind: 'member', path }; }
    / "(" _ @Expression _ ")"
  )

// ---- Words ----

NamePath = Name|1.., "."|

TypeName = $(Name ("." NameCharacter+)*)

Name = $([A-Za-z_$\p{L}] NameCharacter*)

NameCharacter = [A-Za-z0-9_$] / [\p{L}\p{N}\p{M}]

Count "a number"
  = value:Unsigned { if (value > 0xffffffffffff) error('this number is too large'); return Number(value); }

_ "a space" = [ \t]*

__ "a space" = [ \t]+
