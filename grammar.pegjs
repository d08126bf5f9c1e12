// The gitsh language. Running, highlighting and completion all read it through this grammar.
//
// It accepts every input. Where something is wrong or missing, a rule reports a problem and carries on, so that an
// unfinished line still has a tree. No rule backtracks over an action, which keeps the cost linear.
// The node types are in src/syntax/tree.ts, and `notes` is the ParseNotes of src/syntax/notes.ts.
// A change to quotes or brackets must be made in src/syntax/measure.ts too.
// The rules whose names start with Sh read a typed line as bash would, and are at the end.

{
  const notes = options.notes;

  function node(fields) {
    fields.start = peg$savedPos;
    fields.end = peg$currPos;
    return fields;
  }

  function problem(message, at = offset(), ahead = 0) {
    notes.report(message, at, peg$currPos + ahead);
  }

  function operator() {
    notes.operator(offset(), peg$currPos);
  }

  function closed(close, what) {
    if (close === null) problem(`this ${what} is never closed`);
    return close !== null;
  }

  function textPart(value, active) {
    return node({ type: "text", value, active, start: 0, end: 0 });
  }

  function literal(value) {
    return textPart(value, false);
  }

  function word(parts) {
    notes.wordEnd = peg$currPos;
    return node({ type: "word", parts, start: 0, end: 0 });
  }

  function chain(type, head, tail) {
    return tail.length === 0 ? head : node({ type, items: [head, ...tail] });
  }

  function keywordStage(fields, redirections) {
    return { fields: { ...fields, settings: null, redirections }, settings: [], isEmpty: false };
  }

  function punctuation(open, parts, close) {
    notes.leave();
    if (close === null) problem(`this ${open} is never closed: quote it if it is plain text`);
    return node({ type: "punctuation", open, parts, closed: close !== null });
  }

  function shCommand(words, settings = [], redirections = []) {
    return node({ type: "command", bang: false, words, settings, redirections });
  }

  function shForm(type, fields) {
    return node({ type, settings: [], redirections: [], ...fields });
  }

  // Something that only bash can give the value of.
  function opaque() {
    notes.passOver(offset(), peg$currPos);
    return node({ type: "variable", name: "", braced: true, closed: true });
  }

  function shSyntax() {
    operator();
    notes.shSyntax.push({ start: offset(), end: peg$currPos });
  }
}

Script
  = lines:Line|.., "\n"| { return lines.flat(); }

Statement
  = @Line "\n"?

// With the lines that continue it.
Line
  = ExamplePrompt? entries:Entry|.., Separator / StrayClose| { return entries.filter((entry) => entry !== null); }

// The `$ ` of an example that was pasted at the prompt.
ExamplePrompt
  = &{ return notes.dropsPrompts; } [ \t]* "$ "

Body
  = entries:Entry|.., "\n" / Separator| { return entries.filter((entry) => entry !== null); }

// Never fails, so the separator before it is never given back.
Entry
  = _ @(&[^\n)] @Or)?

Separator
  = ";" { operator(); }
  / "&" &">" { problem("gitsh has no &>: write > FILE 2>&1"); }
  / "&" { problem("gitsh has no background jobs: use && to join commands, or quote the &"); }
  / &(UnfinishedElse End) Word { problem("only :else can follow a block"); }
  / [12] End { problem("a redirection is unfinished"); }
  / (&"(" { problem("a ( can only start a command: write $( for a command's output, or quote it if it is plain text"); }) Parentheses
  / (&(":else" WordEnd) { problem("this :else follows no block of an :if"); }) Word
  / (&[^\n)] { problem("only an operator or a redirection can follow a group"); }) Word

StrayClose
  = ")" { problem("this ) closes nothing: quote it if it is plain text"); }

// Operators, loosest first

Or
  = head:And tail:(OrOperator __ @And)* { return chain("or", head, tail); }

And
  = head:Pipeline tail:(AndOperator __ @Pipeline)* { return chain("and", head, tail); }

Pipeline
  = head:Stage tail:(PipeOperator __ @Stage)* { return chain("pipeline", head, tail); }

OrOperator = "||" { operator(); }
AndOperator = "&&" { operator(); }
PipeOperator = "|" !"|" { operator(); }

// Commands. Each takes the blanks that follow it.

Stage
  = settings:Settings stage:(Group / &":" @Form / Command) {
      if (stage.isEmpty) {
        if (settings.length + stage.settings.length === 0) problem("a command is missing here", peg$currPos);
        else problem("NAME=value needs a command after it: use :set or :export to keep a value");
      }
      stage.fields.settings = stage.settings.length === 0 ? settings : settings.concat(stage.settings);
      return node(stage.fields);
    }

Settings
  = (@Setting _)*

Setting
  = name:$SettingName "=" value:SettingValue { return node({ type: "setting", name, value }); }

SettingName
  = [A-Za-z_] [A-Za-z0-9_]* &"="
  / [A-Za-z] [A-Za-z0-9-]* "." [^= \t\n\r\f\v'"$()&|;#\\]+

SettingValue
  = parts:LaterPart* { return word(parts); }

Group
  = group:Parentheses _ redirections:(@Redirection _)* {
      const fields = { type: "group", settings: null, body: group.body, closed: group.closed, redirections };
      return { fields, settings: [], isEmpty: false };
    }

Parentheses
  = GroupOpen body:Body close:Close? {
      notes.leave();
      if (closed(close, "(") && body.length === 0) problem("this group is empty");
      return { body, closed: close !== null };
    }

GroupOpen = "(" { notes.enter(offset()); operator(); }
Close = ")" { operator(); }

// Keywords. Each is a stage, as a group is.

Form
  = If / For / While / Not / Function / Defer / StrayElse

If
  = IfWord head:Branch tail:(ElseIfWords @Branch)* otherwise:(ElseWord _ @Block)? redirections:(@Redirection _)* {
      return keywordStage({ type: "if", branches: [head, ...tail], otherwise: otherwise ?? undefined }, redirections);
    }

While
  = WhileWord branch:Branch redirections:(@Redirection _)* {
      return keywordStage({ type: "while", ...branch }, redirections);
    }

Branch
  = Nest _ condition:Or Unnest body:Block { return { condition, body }; }

Not
  = NotWord Nest _ condition:Pipeline Unnest { return keywordStage({ type: "not", condition }, []); }

For
  = ForWord _ name:LoopName _ In _ words:(NoRedirection @Word _)* body:Block redirections:(@Redirection _)* {
      return keywordStage({ type: "for", name, words, body }, redirections);
    }

LoopName
  = name:Name {
      if (!/^[A-Za-z_]([\w-]*\w)?$/.test(name.text)) problem("the name of a variable must follow :for, without its $");
      return name;
    }

In
  = "in" WordEnd { operator(); }
  / at:Here ("i" End)? { problem("the word in must follow the name: :for NAME in WORD... ( … )", at); }

NoRedirection
  = (&([12]? [<>]) { problem("a loop's redirection goes after its block"); })?

Function
  = FunctionWord _ name:FunctionName _ body:Block redirections:(@Redirection _)* {
      return keywordStage({ type: "function", name, body }, redirections);
    }

// Without its block it is a command, since a function may have the name.
Defer
  = &(":defer" ([ \t] / "\\\n")+ "(") DeferWord _ body:Block redirections:(@Redirection _)* {
      // They are for the block, when it runs.
      const group = node({ type: "group", settings: [], body, closed: true, redirections });
      return keywordStage({ type: "defer", body: [group] }, []);
    }

FunctionName
  = name:Name {
      if (!/^[A-Za-z_][\w-]*$/.test(name.text)) problem("a name must follow :function: letters, digits, _ and -");
      else if (notes.isKeyword(name.text)) problem(`:${name.text} is a keyword, so no function can have that name`);
      return name;
    }

Name
  = Word? { return node({ text: text() }); }

Block
  = group:Parentheses _ { return group.body; }
  / at:Here (([&12] / UnfinishedIf) End)? { problem("a block in ( ) must follow, starting on this line", at); return []; }

StrayElse
  = (&(":else" WordEnd) { problem(":else must stand on the line of the ) before it", offset(), ":else".length); }) @Command

UnfinishedIf = ":" "i"?
UnfinishedElse = ":" ("e" ("l" "s"?)?)?

IfWord = ":if" WordEnd { operator(); }
ElseWord = ":else" WordEnd { operator(); }
ElseIfWords = &(":else" ([ \t] / "\\\n")+ ":if" WordEnd) ElseWord _ IfWord
WhileWord = ":while" WordEnd { operator(); }
NotWord = ":not" WordEnd { operator(); }
ForWord = ":for" WordEnd { operator(); }
FunctionWord = ":function" WordEnd { operator(); }
DeferWord = ":defer" { operator(); }

// Conditions can nest without a bracket.
Nest = "" { notes.enter(offset()); }
Unnest = "" { notes.leave(); }

Here = "" { return offset(); }

WordEnd = &([ \t\n\r\f\v;&|)] / End)

Command
  = bang:Bang? settings:(&{ return bang; } _ @Settings)? isSum:(&(":math" WordEnd) { return !bang; })?
    items:(@Redirection _ / @Word _ / &{ return isSum; } @SumWord _)* {
      const words = items.filter((item) => item.type === "word");
      const redirections = words.length === items.length ? [] : items.filter((item) => item.type === "redirection");
      const fields = { type: "command", settings: null, bang: bang !== null, words, redirections, start: 0, end: 0 };
      return { fields, settings: settings ?? [], isEmpty: words.length === 0 };
    }

Bang = "!" { operator(); return true; }

Redirection
  = &[<>12] @(Duplication / FileRedirection)

Duplication
  = fd:[12]? ">&" to:$[^ \t\n\r\f\v()&|;#\\]* {
      operator();
      if (to !== "1" && to !== "2") problem("only 1 or 2 can follow >&, as in 2>&1");
      return node({ type: "redirection", fd: fd === "2" ? 2 : 1, mode: "duplicate", to: to === "2" ? 2 : 1 });
    }

FileRedirection
  = arrow:Arrow _ target:(![<>] @Word)? {
      if (input.startsWith("<<", offset())) problem("gitsh has no here-documents: quoted text may span lines");
      else if (target === null) problem("a file name must follow this redirection");
      return node({ type: "redirection", fd: arrow.fd, mode: arrow.mode, target: target ?? undefined });
    }

Arrow
  = "<" { operator(); return { fd: 0, mode: "read" }; }
  / fd:[12]? ">" append:">"? { operator(); return { fd: fd === "2" ? 2 : 1, mode: append ? "append" : "write" }; }

// Words

Word
  = list:List rest:LaterPart* {
      if (rest.some((part) => part.value !== "")) {
        problem("$@ and @(…) give several arguments, so each must be a whole word");
      }
      return word([list, ...rest]);
    }
  / count:Count { return word([count]); }
  / head:Part tail:LaterPart* { return word(tail.length === 0 ? [head] : [head, ...tail]); }

// After :math, a ( may start a word.
SumWord
  = head:Parenthesised tail:LaterPart* { return word([head, ...tail]); }

Count
  = "$#" WordEnd { return node({ type: "variable", name: "#", braced: false, closed: true }); }

List
  = &[@$"] @(Splice / ('"$@"' / '"${@}"' / "$@" / "${@}") { return node({ type: "arguments" }); })

Splice
  = SpliceOpen body:Body close:Close? {
      notes.leave();
      return node({ type: "splice", body, closed: closed(close, "@(") });
    }

SpliceOpen = "@(" { notes.enter(offset()); operator(); }

LaterPart
  = ![ \n] @(Part / Parenthesised)

Part
  = value:$[^ \t\n\r\f\v'"$()&|;#\\@^]|1..4096| { return textPart(value, true); }
  / Special
  / &([@^] "{") @Braced
  / value:[@^] { return textPart(value, true); }

// What stays special inside git's own punctuation.
Special
  = SingleQuoted
  / DoubleQuoted
  / Dollar
  / Continuation { return literal(""); }
  / "\\" value:[ \t\r\f\v'"$()&|;#\\<>*?[\]{}~] { return literal(value); }
  / "\\" { return literal("\\"); }

// %(refname), :(exclude)
Parenthesised
  = open:ParenthesisOpen parts:(InParentheses / Parenthesised / Special)* close:")"? {
      return punctuation(open, parts, close);
    }

ParenthesisOpen = "(" { notes.enter(offset()); return "("; }
InParentheses = value:$[^()'"$\\\n]|1..4096| { return literal(value); }

// @{upstream}, ^{tree}
Braced
  = open:BraceOpen parts:(InBraces / &"{" @Braced / Special)* close:"}"? { return punctuation(open, parts, close); }

BraceOpen = [@^]? "{" { notes.enter(offset()); return text(); }
InBraces = value:$[^{}'"$\\\n]|1..4096| { return literal(value); }

SingleQuoted
  = "'" parts:InSingleQuotes* close:"'"? {
      return node({ type: "quoted", quote: "'", parts, closed: closed(close, "quote") });
    }

InSingleQuotes
  = value:($[^'\\]|1..4096| / "\\" @['\\] / "\\") { return literal(value); }

DoubleQuoted
  = '"' parts:InDoubleQuotes* close:'"'? {
      return node({ type: "quoted", quote: '"', parts, closed: closed(close, "quote") });
    }

InDoubleQuotes
  = value:($[^"$\\]|1..4096| / "\\" @["$\\] / "\\\n" { return ""; } / "\\") { return literal(value); }
  / Dollar

Dollar
  = &"$" @(Substitution / MisplacedArguments / Variable / "$" { return literal("$"); })

Substitution
  = SubstitutionOpen body:Body close:Close? {
      notes.leave();
      return node({ type: "substitution", body, closed: closed(close, "$(") });
    }

SubstitutionOpen = "$(" { notes.enter(offset()); operator(); }

MisplacedArguments
  = ("$@" / "${@}") {
      problem("$@ and @(…) give several arguments, so each must be a whole word");
      return literal(text());
    }

Variable
  = "$" name:$(VariableName / [0-9]+ / "?") { return node({ type: "variable", name, braced: false, closed: true }); }
  / open:"${" name:BracedName modifier:Modifier? close:"}"? {
      const isClosed = closed(close, open);
      if (isClosed && name === "") problem("${} names no variable");
      if (modifier === null) return node({ type: "variable", name, braced: true, closed: isClosed });
      if (name === "@") problem("$@ gives several arguments, so it takes no default or affix");
      const whole = input.slice(offset() + 2, isClosed ? peg$currPos - 1 : peg$currPos);
      return node({ type: "modified", name, ...modifier, whole, closed: isClosed });
    }

BracedName
  = "" { peg$currPos = notes.endOfBracedName(peg$currPos); return text(); }

Modifier
  = operator:ModifierOpen parts:(InModifier / &"{" @Braced / Special)* { notes.leave(); return { operator, parts }; }

ModifierOpen = (":-" / ":?" / "##" / "#" / "%%" / "%") { notes.enter(offset()); return text(); }
InModifier = value:$[^{}'"$\\\n]|1..4096| { return textPart(value, true); }

VariableName
  = [A-Za-z_] (("-" / "." !".")* [A-Za-z0-9_]+)*

// Blanks

_ = ([ \t\f\v] / &[\\\r] (Continuation / CarriageReturn))* Comment?

__ = _ ("\n" _)*

Continuation
  = "\\" "\n"? End { problem("the input ends after this \\"); }
  / "\\\n"

Comment
  = "#" ([^\r\n]|1..4096| { return null; } / CarriageReturn)* { notes.comment(offset(), peg$currPos); }

// Taken for a blank, it would make one command, or one comment, of a file whose lines end in CR alone.
CarriageReturn
  = "\r" midLine:(&[^\r\n] { return true; })? {
      if (midLine) problem("a carriage return alone ends no line: save the file with LF or CRLF line breaks");
    }

End = !.

// sh
//
// Just enough of it to find first words, and to tell when a line is unfinished. The tree is never run, and it is only
// roughly the shape of the line: what is wrong with it is for bash to say. `notes` is the ShNotes of sh-notes.ts.

ShScript
  = ExamplePrompt? bodies:ShBody|.., ShStray| {
      if (notes.awaitsHereDocument()) problem("this here-document is never closed");
      return bodies.flat();
    }

ShStray = . { problem("sh has no use for this here", offset(), -1); }

ShBody
  = ShSpace entries:(!ShBodyEnd @ShEntry ShSpace)* { return entries.filter(Boolean); }

ShEntry
  = ShInnerKeyword / @ShList ShTerminator? / ShStray

ShBodyEnd
  = End / ")" / ";" [;&] / &{ return notes.inBackticks; } "`" / &{ return notes.blocks > 0; } ShClosingWord

ShTerminator
  = ";" ![;&] { operator(); }
  / "&" { shSyntax(); }

ShList
  = head:ShPipeline tail:((AndOperator / OrOperator) ShSpace @(ShPipeline / ShMissing))* { return chain("and", head, tail); }

ShPipeline
  = head:((ShPrefix ShGap)+ @(ShStage / ShMissing) / ShStage) tail:(ShPipe ShSpace @(ShStage / ShMissing))* {
      return chain("pipeline", head, tail);
    }

ShMissing = "" { problem("a command is missing here"); return shCommand([]); }

ShPrefix = ("!" / "time" (" -p" ShWordEnd)? / "coproc") ShWordEnd { shSyntax(); }
ShPipe = "|&" { shSyntax(); } / PipeOperator

// What follows a form, such as its redirections, is read as a command of its own.
ShStage
  = @(ShFunction / ShBlock / ShFor / ShCase / ShTest / ShSum / ShSubShell) ShGap
  / ShCommand

ShFunction
  = ShFunctionWord ShGap name:ShFunctionName? ShEmptyParentheses? body:ShFunctionBody {
      return shForm("function", { name: name ?? node({ text: "" }), body });
    }
  / &(ShFunctionName [ \t]* "(" [ \t]* ")") name:ShFunctionName ShEmptyParentheses body:ShFunctionBody {
      return shForm("function", { name, body });
    }

ShFunctionWord = "function" ShWordEnd { shSyntax(); }
ShFunctionName = [A-Za-z0-9_.] [A-Za-z0-9_.:+-]* { return node({ text: text() }); }
ShEmptyParentheses = [ \t]* ("(" [ \t]* ")" { shSyntax(); })
ShFunctionBody = ShSpace Nest body:(ShStage / ShMissing) Unnest { return [body]; }

ShBlock
  = (("if" / "while" / "until" / "{") ShWordEnd { shSyntax(); }) ShEnter body:ShBody ShLeave {
      return shForm("group", { body, closed: true });
    }

ShFor
  = (("for" / "select") ShWordEnd { shSyntax(); }) ShEnter ShGap name:(ShArithmetic? @ShLoopName) ShSpace
    words:(ShIn ShGap @(@ShWord ShGap)*)? ShTerminator? body:ShBody ShLeave {
      return shForm("for", { name, words: words ?? [], body });
    }

ShLoopName = [A-Za-z0-9_]* { return node({ text: text() }); }
ShIn = "in" ShWordEnd { operator(); }

ShCase
  = head:ShCaseHead ShSpace ShIn? ShSpace clauses:ShClause* ShLeave {
      return shForm("group", { body: [head, ...clauses.flat()], closed: true });
    }

ShCaseHead
  = keyword:("case" ShWordEnd { shSyntax(); return word([literal("case")]); }) ShEnter ShGap subject:ShWord? {
      return shCommand(subject ? [keyword, subject] : [keyword]);
    }

ShClause
  = !("esac" ShWordEnd) ([(| \t] / ShWord)+ Close? @ShBody ((";;&" / ";;" / ";&") { operator(); })? ShSpace

ShEnter = "" { notes.enter(offset()); notes.blocks += 1; }

ShLeave
  = close:(ShClosingWord { operator(); return true; })? { notes.leave(); notes.blocks -= 1; closed(close, "block"); }

// Outside a block, these are first words like any other.
ShInnerKeyword = &{ return notes.blocks > 0; } ("then" / "do" / "else" / "elif") ShWordEnd { operator(); }
ShClosingWord = ("fi" / "done" / "esac" / "}") ShWordEnd

ShTest
  = open:("[[" ShWordEnd { shSyntax(); return word([literal("[[")]); })
    words:(!("]]" ShWordEnd) @(ShWord / [ \t\n()&|<>] { return null; }))* close:("]]" { operator(); return true; })? {
      closed(close, "[[");
      return shCommand([open, ...words.filter(Boolean)]);
    }

ShSum = sum:ShArithmetic { return shCommand([word([sum])]); }

ShArithmetic
  = "$"? "((" &{ return notes.endOfArithmetic(peg$currPos) > 0; } {
      shSyntax();
      peg$currPos = notes.endOfArithmetic(peg$currPos);
      return opaque();
    }

ShSubShell
  = GroupOpen body:ShBody close:Close? { notes.leave(); return shForm("group", { body, closed: closed(close, "(") }); }

ShCommand
  = items:(ShLeadingItem+ ShItem* / ShItem+) {
      const ofType = (type) => items.flat().filter((item) => item.type === type);
      const [words, settings] = [ofType("word"), ofType("setting")];
      if (input[peg$currPos] === "(") notes.gitshSyntax.push({ start: peg$currPos, end: peg$currPos + 1 });
      else if (words.length === 0 && settings.length > 0) notes.shSyntax.push(settings[0]);
      return shCommand(words, settings, ofType("redirection"));
    }

ShLeadingItem = @(ShRedirection / ShSetting) ShGap
ShItem = @(ShRedirection / ShWord) ShGap

ShSetting
  = name:$ShName ("[" [^\]\n]* "]")? "+"? "=" value:(ShArray / parts:ShLaterPart* { return word(parts); }) {
      return node({ type: "setting", name, value });
    }

ShArray
  = GroupOpen ShSpace words:(@ShWord ShSpace)* close:Close? {
      notes.leave();
      closed(close, "(");
      return word(words.flatMap((each) => each.parts));
    }

ShRedirection
  = arrow:ShArrow ShGap target:ShWord? {
      if (target === null) problem("a file name must follow this redirection");
      else if (/^<<-?$/.test(arrow)) notes.expectHereDocument(target, arrow === "<<-");
      const isCopy = arrow.endsWith("&") && /^(\d+-?|-)$/.test(input.slice(target?.start, target?.end));
      const [fd, mode] = arrow.startsWith("<") ? [0, "read"] : [1, "write"];
      if (isCopy && fd === 1) return node({ type: "redirection", fd, mode: "duplicate", to: 1 });
      return node({ type: "redirection", fd, mode: arrow === "<>" ? "write" : mode, target: target ?? undefined });
    }

ShArrow
  = [0-9]* arrow:$("<<" [<-]? / "&>" ">"?) { shSyntax(); return arrow; }
  / [0-9]* arrow:$(">" [>&|] / "<" [&>] / [<>] !"(") { operator(); return arrow; }

ShWord
  = &(ShName "+"? "=(") setting:ShSetting { return word([opaque(), ...setting.value.parts]); }
  / head:(Splice / ShPart) tail:ShLaterPart* { return word([head, ...tail]); }

ShLaterPart = ShPart / Parenthesised

ShPart
  = value:$(("%" [<>] [<>|]* &"(" / [^ \t\n'"$`()&|;<>\\@^])|1..4096|) { return textPart(value, true); }
  / &([@^] "{" [^} \t\n;&|<>()]* [ \t;&|<>()] [^}\n]* "}") @Braced
  / value:[@^] { return textPart(value, true); }
  / (([<>] "(") { shSyntax(); notes.enter(offset()); }) @ShSubstitutionEnd
  / ShBackticks
  / ShSpecial

ShSpecial
  = "'" part:(value:$([^'`]+ / ShOpenBacktick)* { return literal(value); }) close:"'"? {
      return node({ type: "quoted", quote: "'", parts: [part], closed: closed(close, "quote") });
    }
  / '"' parts:ShInDoubleQuotes* close:'"'? {
      return node({ type: "quoted", quote: '"', parts, closed: closed(close, "quote") });
    }
  / "$'" ([^'\\] / "\\" .?)* close:"'"? { closed(close, "quote"); return opaque(); }
  / "$" &'"' { return opaque(); }
  / ShDollar
  / Continuation { return literal(""); }
  / "\\" value:. { return literal(value); }

ShInDoubleQuotes
  = value:($[^"$`\\]|1..4096| / "\\" @["$`\\] / "\\\n" { return ""; } / "\\") { return literal(value); }
  / ShOpenBacktick ([^`\\] / "\\" .?)* close:"`"? { closed(close, "backtick"); return opaque(); }
  / ShDollar

ShDollar
  = &"$" @(ShArithmetic / ShSubstitution / ShVariable / "$" { return literal("$"); })

ShSubstitution = SubstitutionOpen rest:ShSubstitutionEnd { return node(rest); }

ShSubstitutionEnd
  = body:ShBody close:Close? { notes.leave(); return node({ type: "substitution", body, closed: closed(close, "$(") }); }

ShBackticks
  = (ShOpenBacktick { notes.inBackticks = true; }) body:ShBody close:"`"? {
      notes.inBackticks = false;
      if (close) notes.shSyntax.push({ start: offset(), end: offset() + 1 });
      return node({ type: "substitution", body, closed: closed(close, "backtick") });
    }

// Any other ends the backticks that it is in, even within quotes or a comment.
ShOpenBacktick = &{ return !notes.inBackticks; } "`"

// A name is as long as gitsh would take it to be, so that `$user.name` can be told from `$f.bak`.
ShVariable
  = "$" name:$(VariableName / [0-9?$!#@*[-]) { return node({ type: "variable", name, braced: false, closed: true }); }
  / open:"${" Nest name:$[^{}:#%'"$`\\\n]* parts:(ShInBraces / ShBackticks / ShSpecial)* Unnest close:"}"? {
      const type = parts.length === 0 ? "variable" : "modified";
      return node({ type, name, braced: true, operator: "#", parts, whole: "", closed: closed(close, open) });
    }

ShInBraces = value:$[^}'"$`\\]+ { return literal(value); }

ShName = [A-Za-z_] [A-Za-z0-9_]*

ShWordEnd = &([ \t\n;&|()<>`] / End)

ShGap = ([ \t] / &"\\" Continuation)* ShComment?

ShSpace = ShGap (ShLineBreak ExamplePrompt? ShGap)*

ShLineBreak = "\n" { peg$currPos = notes.endOfHereDocuments(peg$currPos); }

ShComment
  = "#" ([^\n`]+ / ShOpenBacktick)* { notes.comment(offset(), peg$currPos); }
