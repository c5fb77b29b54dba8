# Turns the C# in Markdown pages and in documentation comments into classes, written to the folder `out`.
#
# A page becomes a class whose Run has all its blocks, and a .txt file of their `// ` lines. Each block is a local
# function inside the one before, so it can use that one's variables or declare them again. A block that opens with
# "```csharp compile-only", like the <code> of a comment, is never called.

function finish_file() {
  if (body != "") {
    print "using Penstock; using Penstock.Certificates; using Penstock.Formats; using Penstock.Model;" > code
    print "namespace Callers {" usings "\ninternal static class " name " {" types > code
    if (!is_page) print "static FlowNetwork network => new(); static Stream upload => Stream.Null;" > code
    print "public static void Run(string[] args) {" body closers "}}}" > code
  }
  close(code)
  body = closers = usings = types = ""
  split("", seen)
}

function open_block(is_run) {
  blocks++
  body = body (is_run ? "\nBlock" blocks "();" : "") "\nvoid Block" blocks "() {"
  if (is_run) printf "" >> printed
  in_block = 1
  runs = is_run
}

function close_block() {
  if (runs) closers = closers "}"
  else body = body "\n}"
  in_block = 0
}

function add(line,    placed) {
  placed = "\n#line " FNR " \"" FILENAME "\"\n" line "\n"
  if (line ~ /^using (static )?[A-Za-z.]+;/) {
    if (!seen[line]++) usings = usings placed
  } else if (line ~ /^((sealed|readonly) )?(record|enum) .*[;}]$/) {
    types = types placed
  } else {
    body = body placed
    if (runs && line ~ /^\/\/ /) print substr(line, 4) >> printed
  }
}

FNR == 1 {
  finish_file()
  is_page = FILENAME ~ /\.md$/
  name = substr(FILENAME, length(root) + 2)
  gsub(/[^A-Za-z0-9]/, "_", name)
  code = out "/" name ".cs"
  printed = out "/" name ".txt"
}

is_page && in_block && /^ *```/ { close_block(); next }
is_page && /^ *```(csharp|cs|c#|C#)( |$)/ { indent = index($0, "`"); open_block($2 != "compile-only"); next }
is_page && in_block { add(substr($0, indent)) }

!is_page && /^namespace / { usings = "using " $2 }
!is_page && /\/\/\/ <\/code>/ { close_block() }
!is_page && in_block {
  sub(/^ *\/\/\/ ?/, "")
  gsub(/&lt;/, "<"); gsub(/&gt;/, ">"); gsub(/&amp;/, "\\&")
  add($0)
}
!is_page && /\/\/\/ <code>$/ { open_block(0) }

END { finish_file() }
