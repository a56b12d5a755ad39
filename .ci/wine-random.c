// Wine 8 lacks bcryptprimitives.dll, from which Rust's standard library takes random bytes. `.ci/wine` builds this one.

#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T len) {
    return RtlGenRandom(bytes, len);
}
