# What Rust expects of Microsoft's C runtime, and mingw's lacks. `.ci/wine` links it into each program.

# Touches each page of a large stack frame. mingw has the same routine under another name.
    .text
    .globl __chkstk
__chkstk:
    jmp ___chkstk_ms

    .data
# Code that uses floats refers to this symbol, and never reads it.
    .globl _fltused
_fltused:
    .quad 0

# The virtual table of C++'s `type_info`. A panic points to it, and calls nothing in it.
    .globl "??_7type_info@@6B@"
"??_7type_info@@6B@":
    .quad 0
