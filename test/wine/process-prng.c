// Wine 8 lacks bcryptprimitives.dll, which the Rust in Vitest's bundler needs for this one function.
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
