/* gridquote.exe and gridquote-cli.exe: run the line START_CODE in the Python that is installed
 * beside them. Python runs in this process, so Windows shows Gridquote's own name and icon. */

#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

#define LONGEST_PATH 32768

typedef int (*PythonMain)(int, wchar_t **);

static PythonMain load_python(void)
{
    static wchar_t path[LONGEST_PATH + 64];
    if (!GetModuleFileNameW(NULL, path, LONGEST_PATH))
        return NULL;
    wcscpy(wcsrchr(path, L'\\'), L"\\runtime");
    /* Libraries come from our own folder and Windows', never from the current one or PATH. */
    SetDefaultDllDirectories(LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    AddDllDirectory(path);
    wcscat(path, L"\\" PYTHON_DLL);
    HMODULE python = LoadLibraryW(path);
    return python ? (PythonMain)(void *)GetProcAddress(python, "Py_Main") : NULL;
}

int wmain(int count, wchar_t **arguments)
{
    PythonMain python_main = load_python();
    wchar_t **all = calloc(count + 3, sizeof *all);
    if (!python_main || !all) {
        const char *message = "Some of Gridquote's files are missing. Install it again.";
#ifdef WINDOWED
        MessageBoxA(NULL, message, "Gridquote", MB_ICONERROR);
#else
        fprintf(stderr, "%s\n", message);
#endif
        return 1;
    }
    all[0] = arguments[0];
    all[1] = L"-c";
    all[2] = L"import sys; sys.argv[0] = sys.executable; " START_CODE;
    memcpy(all + 3, arguments + 1, (count - 1) * sizeof *all);
    return python_main(count + 2, all);
}
