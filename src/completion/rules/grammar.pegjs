// One line of a rule file, so that a fault never spreads past its line. See gitsh_completions(5).

{{
  const DEEPEST = 200;

  function joined(kind, items) {
    return items.length === 1 ? items[0] : { kind, items };
  }
}}

{
  let depth = 0;
}

Head
  = _ name:(@Name _ "=" !WordCharacter) _ pattern:Sequence? End {
      return { kind: "definition", name, pattern: pattern ?? undefined };
    }
  / _ pattern:Sequence? comment:End {
      return { kind: "rule", pattern, description: comment?.startsWith("#") ? comment.slice(1).trim() : undefined };
    }

Entry
  = _ "$git" "(" _ command:(@Word _)+ Close End { return { kind: "git", command }; }
  / _ !"fallback::$" names:Word|1.., "|"| _ pattern:Sequence? comment:End {
      return { kind: "named", names, pattern: pattern ?? undefined, description: comment?.trim() || undefined };
    }
  / _ pattern:Sequence? End { return { kind: "unnamed", pattern }; }

End
  = "#" @$.*
  / !. { return undefined; }
  / ")" { error('")" closes nothing'); }
  / "|" { error('"|" belongs inside parentheses'); }
  / StrayOperator

Sequence
  = items:(@Term _)+ { return joined("sequence", items); }

Term
  = item:Atom operator:(_ @Operator)? {
      return operator ? { kind: "repeat", item, optional: operator !== "+", many: operator !== "?" } : item;
    }

Operator
  = [?*+]

Atom
  = Group
  / "$" kind:("without" / "with" / "during" / "outside" / "pair") &"(" item:Group { return { kind, item }; }
  / "$reported(" _ text:Word _ Close { return { kind: "word", text, ifReported: true }; }
  / "$reported(" { error("$reported takes one word, as in $reported(get)"); }
  / "$after(" _ separator:Word _ item:Atom _ Close { return { kind: "after", separator, item }; }
  / "$after(" { error("$after takes a word and one term, as in $after(: $branch)"); }
  / "$git(" { error("$git(…) takes the words of a command, on an indented line of its own"); }
  / "fallback::" variable:Variable { return { ...variable, fallback: true }; }
  / text:Word { return { kind: "word", text }; }
  / Variable

Group
  = Open _ items:Alternative|1.., "|" _| closed:")"? {
      if (!closed) error('"(" is never closed');
      depth--;
      return joined("choice", items);
    }

Open
  = "(" { if (++depth > DEEPEST) error(`parentheses nest deeper than ${DEEPEST}`); }

Close
  = ")"
  / "" { error('")" is missing'); }

Alternative
  = @Sequence StrayOperator?
  / StrayOperator
  / "" { error("an alternative is empty"); }

StrayOperator
  = Operator { error(`"${text()}" has nothing to repeat`); }

Variable
  = name:Name { return { kind: "variable", name, column: offset() + 1 }; }
  / "$" { error('"$" must start the name of a variable'); }

Name
  = "$" @$[A-Za-z0-9_]+

Word
  = word:("$'" @$[^']+ "'" / $WordCharacter+) {
      if (!word.isWellFormed()) error("this word is not valid UTF-8: save the file as UTF-8");
      return word;
    }

WordCharacter
  = [^ \t\r\f\v\u00a0*+?|()#$]

_
  = [ \t\r\f\v\u00a0]*
