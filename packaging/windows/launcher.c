/* gridquote.exe and gridquote-cli.exe: run the line START_CODE in the Python that is installed
 * beside them. Python runs in this process, so Windows shows Gridquote's own name and icon. */

#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

#define LONGEST_PATH 32768

typedef int (*PythonMain)(int, wchar_t **);

/* Python's library in the folder `name`, beside this program. */
static PythonMain load_python(const wchar_t *name)
{
    static wchar_t path[LONGEST_PATH + 64];
    if (!GetModuleFileNameW(NULL, path, LONGEST_PATH))
        return NULL;
    wcscpy(wcsrchr(path, L'\\') + 1, name);
    /* Searched only by loads that ask for it, as ours below and Python's own do. */
    AddDllDirectory(path);
    wcscat(path, L"\\" PYTHON_DLL);
    HMODULE python = LoadLibraryExW(path, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    return python ? (PythonMain)(void *)GetProcAddress(python, "Py_Main") : NULL;
}

static int cannot_start(void)
{
    const char *message = "Some of Gridquote's files are missing or damaged. Install it again.";
#ifdef WINDOWED
    MessageBoxA(NULL, message, "Gridquote", MB_ICONERROR);
#else
    fprintf(stderr, "%s\n", message);
#endif
    return 1;
}

int wmain(int count, wchar_t **arguments)
{
    /* No library comes from the current folder, where a customer's files may be. Otherwise the
     * usual search stays: SetDefaultDllDirectories would change it for printer drivers too. */
    SetDllDirectoryW(L"");
    PythonMain python_main = load_python(L"runtime");
    if (!python_main) /* An upgrade was cut off between its two renames. */
        python_main = load_python(L"gridquote-old");
    wchar_t **all = calloc(count + 3, sizeof *all);
    if (!python_main || !all)
        return cannot_start();
    all[0] = arguments[0];
    all[1] = L"-c";
    all[2] = L"import sys; sys.argv[0] = sys.executable; " START_CODE;
    memcpy(all + 3, arguments + 1, (count - 1) * sizeof *all);
    int status = python_main(count + 2, all);
#ifdef WINDOWED
    /* START_CODE ends the process itself, unless it fails before it can tell the user. */
    if (status == 1)
        cannot_start();
#endif
    return status;
}
