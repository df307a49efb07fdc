// C declarations and constant expressions, after preprocessing. src/c/parse/syntax.ts has the types of the results.
//
// The input is one word for each token, followed by a space: punctuation and structural keywords stand for themselves,
// and the rest for their class (name, number, string, character, basic, qualifier, storage).
// C++ is first rewritten into these words, by src/c/cxx/read/; `reference` comes only from there.
// What is nested inside an expression or a type comes back as a run of tokens, and is parsed when its value is needed.
// So one bad expression spoils nothing around it, and no input makes the parser backtrack far.
//
// start: Declaration, Member, TypeName, Expression

{
  const token = () => options.tokenAt(offset());
  const tokens = () => options.tokensIn(range());
}

// Declarations

Declaration
  = StaticAssertion
  / specifiers:Specifiers declarators:InitDeclarator|.., ", "| "; "
    { return { kind: 'declaration', specifiers, declarators }; }

InitDeclarator
  = leading:GnuAttributes* declarator:Declarator attributes:(AsmLabel / Attributes)* initializer:("= " @Item)?
    { return { ...declarator, attributes: [...attributes, ...leading].flat(), initializer }; }

AsmLabel = "asm " Parenthesized { return []; }

StaticAssertion
  = "qualifier "* at:StaticAssertKeyword "( " condition:Item message:(", " @Item)? ") " "; "
    { return { kind: 'assertion', at, condition, message }; }

StaticAssertKeyword = "_Static_assert " { return token(); }

// A name is a type wherever a type is still needed, so that an unknown one can be reported as such.
Specifiers
  = before:Modifier* type:(Basic / Record / Enum / TypeOperator / TypedefName) after:(Modifier / Basic)*
    { return [...before, type, ...after]; }

Basic = "basic " { return { kind: 'word', at: token() }; }

TypedefName = at:Name { return { kind: 'name', at }; }

TypeOperator
  = ("typeof " / "_Atomic " / "_BitInt ") operand:Parenthesized { return { kind: 'operator', at: token(), operand }; }

Modifier
  = ("qualifier " / "storage " / "_Complex " / "_Atomic " !"( ") { return { kind: 'word', at: token() }; }
  / attributes:Attributes { return { kind: 'attributes', attributes }; }

// Structs, unions and enums

Record
  = ("struct " / "union ") head:Attributes* name:Name? body:RecordBody? &{ return name || body; }
    { return { kind: 'record', at: token(), name, body, attributes: [...head.flat(), ...(body?.attributes ?? [])] }; }

RecordBody
  = "{ " "; "* members:(@(Member / UnparsedMember) "; "*)* close:CloseBrace tail:GnuAttributes*
    { return { open: token(), members, close, attributes: tail.flat() }; }

CloseBrace = "} " { return token(); }

Member
  = StaticAssertion
  / specifiers:Specifiers declarators:MemberDeclarator|.., ", "| ("; " / &"} ")
    { return { kind: 'declaration', specifiers, declarators }; }

MemberDeclarator
  = leading:GnuAttributes* declarator:Declarator? before:Attributes* width:(": " @Width)? after:Attributes*
    &{ return declarator || width; }
    { return { name: null, steps: [], ...declarator, attributes: [...before, ...after, ...leading].flat(), width }; }

Width = (!(", " / "; " / "__attribute__ ") Balanced)+ { return tokens(); }

UnparsedMember = (!"; " Balanced)+ "; "? { return { kind: 'unparsed', tokens: tokens() }; }

Enum
  = "enum " head:Attributes* name:Name? base:EnumBase? body:EnumBody? &{ return name || body; }
    {
      const attributes = [...head.flat(), ...(body?.attributes ?? [])];
      return { kind: 'enum', at: token(), name, base, enumerators: body?.enumerators ?? null, attributes };
    }

// The lookahead tells it from the width of an unnamed bit-field.
EnumBase = ": " @EnumBaseWords &("{ " / "; ")

EnumBaseWords = ("basic " / "qualifier ")+ { return tokens(); } / ("name " &"{ " / TypeStart "name ") { return tokens(); }

EnumBody
  = "{ " enumerators:Enumerator|.., ", "| ", "? "} " tail:GnuAttributes* { return { enumerators, attributes: tail.flat() }; }

Enumerator = name:Name Attributes* value:("= " @Item)? { return { name, value }; }

// Declarators. Their steps are in the order in which they apply to the base type.

Declarator
  = prefix:Prefix* inner:(NamedCore / "( " @Declarator ") ") suffixes:Suffix*
    { return { name: inner.name, steps: [...prefix.flat(), ...suffixes.reverse(), ...inner.steps] }; }

NamedCore = name:Name { return { name, steps: [] }; }

AbstractDeclarator
  = prefix:Prefix* inner:("( " &("* " / "reference " / "( " / "[ " / "qualifier ") @AbstractDeclarator ") ")? suffixes:Suffix*
    { return { name: null, steps: [...prefix.flat(), ...suffixes.reverse(), ...(inner?.steps ?? [])] }; }

Prefix
  = "* " { return [{ kind: 'pointer' }]; }
  / "reference " { return [{ kind: 'reference' }]; }
  / "qualifier " { return []; }
  / "_Atomic " { return [{ kind: 'atomic' }]; }
  / attributes:Attributes { return [{ kind: 'attributes', attributes }]; }

Suffix
  = "[ " !"[ " length:Run "] " { return { kind: 'array', at: token(), length }; }
  / parameters:Parenthesized { return { kind: 'function', parameters }; }

TypeName = specifiers:Specifiers declarator:AbstractDeclarator { return { specifiers, declarator }; }

// Attributes

Attributes
  = GnuAttributes
  / "__declspec " "( " list:(@Attribute ", "?)* ") " { return list.map((item) => ({ ...item, syntax: 'declspec' })); }
  / "[ [ " list:AttributeList "] ] " { return list.map((item) => ({ ...item, syntax: 'standard' })); }
  / "_Alignas " operand:Parenthesized { return [{ at: token(), prefix: null, operand, syntax: 'alignas' }]; }

GnuAttributes = "__attribute__ ( ( " list:AttributeList ") ) " { return list.map((item) => ({ ...item, syntax: 'gnu' })); }

AttributeList = ", "* @(@Attribute ", "*)*

Attribute = prefix:(@Word ":: ")? at:Word operand:Parenthesized? { return { at, prefix, operand }; }

// Expressions. Chains of operators come back as lists, so that their length costs no stack.

Expression
  = first:Binary links:("? " @Expression? ": " @Binary)*
    { return links.length === 0 ? first : { kind: 'conditional', at: token(), first, links }; }

Binary = first:Unary links:(BinaryOperator Unary)* { return links.length === 0 ? first : { kind: 'binary', first, links }; }

BinaryOperator = ([-+*/%&|^<>] " " / "&& " / "|| " / "== " / "!= " / "<= " / ">= " / "<< " / ">> ") { return token(); }

Unary
  = prefixes:UnaryPrefix* operand:Primary suffixes:UnarySuffix*
    { return prefixes.length + suffixes.length === 0 ? operand : { kind: 'unary', prefixes, operand, suffixes }; }

UnaryPrefix
  = ([-+~!*&] " " / "sizeof " !("( " TypeStart)) { return { at: token(), cast: null }; }
  / cast:ParenthesizedType { return { at: token(), cast }; }

UnarySuffix
  = (". " / "-> ") member:Name { return { at: token(), member, index: null }; }
  / "[ " index:Expression "] " { return { at: token(), member: null, index }; }

Primary
  = ("number " / "character ") { return { kind: 'literal', at: token() }; }
  / "( " @Expression ") "
  / "string "+ { return { kind: 'string', tokens: tokens() }; }
  / "sizeof " type:ParenthesizedType { return { kind: 'measure', at: token(), type }; }
  / "__builtin_offsetof ( " type:Item ", " member:Name suffixes:UnarySuffix* ") "
    { return { kind: 'offsetof', at: token(), type, member, suffixes }; }
  / at:Name "( " operands:Item|.., ", "| ") " { return { kind: 'call', at, operands }; }
  / at:Name { return { kind: 'name', at }; }

ParenthesizedType = &("( " TypeStart) @Parenthesized

TypeStart = &{ return options.isTypeName(options.tokenAt(offset())); }

// Tokens, and runs of them

Name = "name " { return token(); }

Word = [_a-z]i+ " " { return token(); }

Parenthesized = "( " @Run ") "

Run = Balanced* { return tokens(); }

Item = (!(", " / "; ") Balanced)+ { return tokens(); }

Balanced = [^()[\]{} ]+ " " / "( " Balanced* ") " / "[ " Balanced* "] " / "{ " Balanced* "} "
