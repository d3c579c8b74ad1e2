; The per-user installer. build_windows.py defines the settings that are not defined here.
; The user's data is in another folder, which is never touched.

Target amd64-unicode
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
ShowInstDetails nevershow
ShowUninstDetails nevershow

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define WINDOWS_KEY "Software\Microsoft\Windows\CurrentVersion"
!define UNINSTALL_KEY "${WINDOWS_KEY}\Uninstall\Gridquote"
!define RUN_KEY "${WINDOWS_KEY}\App Paths\gridquote.exe"
!define UNINSTALLER "uninstall-gridquote.exe"
!define REFUSED 2
!define OLDEST_BUILD 17763 ; Windows 10, version 1809.
; An upgrade is unpacked into NEW. The runtime that it replaces waits in OLD until it is in place.
!define NEW "$INSTDIR\gridquote-new"
!define OLD "$INSTDIR\gridquote-old"

Name "Gridquote"
Caption "${TITLE} Setup"
BrandingText "${TITLE}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Gridquote"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"

VIProductVersion "${VERSION_NUMBERS}"
VIAddVersionKey "ProductName" "Gridquote"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "FileDescription" "${TITLE} Setup"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" ""

!ifdef SIGN
    !uninstfinalize `${SIGN} "%1"` = 0
!endif

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${BANNER}"
!define MUI_WELCOMEPAGE_TITLE "Install ${TITLE}"
!define MUI_WELCOMEPAGE_TEXT "Gridquote quotes gas and electricity network charges.$\n$\n\
    It is installed for you alone, and needs neither an administrator nor the internet.$\n$\n\
    If you have it already, it is replaced. Your quotes, tariff tables and settings are kept."
!define MUI_FINISHPAGE_TITLE "Gridquote is installed"
!define MUI_FINISHPAGE_TEXT "You will find it in the Start menu. Press F1 in it for the manual."
!define MUI_FINISHPAGE_RUN "$INSTDIR\gridquote.exe"
!define MUI_FINISHPAGE_RUN_TEXT "Open Gridquote now"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Gridquote will be removed. Your quotes, tariff tables and \
    settings are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

!macro Refuse MESSAGE
    MessageBox MB_ICONSTOP "${MESSAGE}" /SD IDOK
    SetErrorLevel ${REFUSED}
    Quit
!macroend

; Windows does not let a running program's file be opened for writing.
!macro WaitUntilClosed PROGRAM
    ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${PROGRAM}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
            "Gridquote is open. Save your quote, close it and press Retry." /SD IDCANCEL IDCANCEL`
            SetErrorLevel ${REFUSED}
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro WaitUntilBothClosed
    !insertmacro WaitUntilClosed "gridquote.exe"
    !insertmacro WaitUntilClosed "gridquote-cli.exe"
!macroend

; In one step, over any file of that name. $0 is 0 if it failed. A virus scanner may hold new
; files for some seconds.
!macro Move FROM TO
    StrCpy $1 "${FROM}"
    StrCpy $2 "${TO}"
    ${For} $3 1 20
        System::Call "kernel32::MoveFileExW(w r1, w r2, i 1) i .r0"
        ${IfThen} $0 <> 0 ${|} ${Break} ${|}
        Sleep 500
    ${Next}
!macroend

; Back to how things were before an upgrade that failed or was cut off.
Function Undo
    SetOutPath "$INSTDIR"
    ${IfNot} ${FileExists} "$INSTDIR\runtime"
    ${AndIf} ${FileExists} "${OLD}"
        !insertmacro Move "${OLD}" "$INSTDIR\runtime"
    ${EndIf}
    RMDir /r "${NEW}"
FunctionEnd

Function .onInstFailed
    Call Undo
FunctionEnd

!macro MoveOrRefuse FROM TO
    !insertmacro Move "${FROM}" "${TO}"
    ${If} $0 = 0
        Call Undo
        !insertmacro Refuse "Some of Gridquote's files are in use. Restart Windows and try again."
    ${EndIf}
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
    ${OrIfNot} ${AtLeastBuild} ${OLDEST_BUILD}
        !insertmacro Refuse "Gridquote needs Windows 10 (version 1809 or later) or Windows 11."
    ${EndIf}
    ; An upgrade empties these two folders, so they must be our own.
    ${If} ${FileExists} "$INSTDIR\runtime"
    ${OrIf} ${FileExists} "$INSTDIR\licences"
        ${IfNot} ${FileExists} "$INSTDIR\${UNINSTALLER}"
            !insertmacro Refuse "$INSTDIR holds other files. Move them, or choose another folder."
        ${EndIf}
    ${EndIf}
FunctionEnd

Section
    DetailPrint "Copying Gridquote's files..."
    SetDetailsPrint none
    !insertmacro WaitUntilBothClosed
    Call Undo
    ; First, so that an interrupted installation is known for ours and can be run again.
    WriteUninstaller "$INSTDIR\${UNINSTALLER}"
    SetOutPath "${NEW}"
    File /r "${FILES}/*"
    SetOutPath "$INSTDIR"

    !insertmacro WaitUntilBothClosed
    ${If} ${FileExists} "$INSTDIR\runtime"
        RMDir /r "${OLD}"
        !insertmacro MoveOrRefuse "$INSTDIR\runtime" "${OLD}"
    ${EndIf}
    !insertmacro MoveOrRefuse "${NEW}\runtime" "$INSTDIR\runtime"
    !insertmacro MoveOrRefuse "${NEW}\gridquote.exe" "$INSTDIR\gridquote.exe"
    !insertmacro MoveOrRefuse "${NEW}\gridquote-cli.exe" "$INSTDIR\gridquote-cli.exe"
    RMDir /r "$INSTDIR\licences"
    !insertmacro MoveOrRefuse "${NEW}\licences" "$INSTDIR\licences"
    RMDir /r "${OLD}"
    RMDir "${NEW}"

    SetOutPath "$DOCUMENTS" ; The folder in which the shortcut starts the program.
    CreateShortcut "$SMPROGRAMS\Gridquote.lnk" "$INSTDIR\gridquote.exe"
    WriteRegStr HKCU "${RUN_KEY}" "" "$INSTDIR\gridquote.exe"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Gridquote"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\gridquote.exe"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\${UNINSTALLER}"'
    WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\${UNINSTALLER}" /S'
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" ${SIZE_KIB}
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
    SetDetailsPrint textonly
SectionEnd

Section "Uninstall"
    DetailPrint "Removing Gridquote's files..."
    SetDetailsPrint none
    !insertmacro WaitUntilBothClosed
    Delete "$INSTDIR\gridquote.exe"
    Delete "$INSTDIR\gridquote-cli.exe"
    RMDir /r "$INSTDIR\runtime"
    RMDir /r "$INSTDIR\licences"
    RMDir /r "${NEW}"
    RMDir /r "${OLD}"
    ; Files that something still holds keep their uninstaller, so that it can be run again.
    ${If} ${FileExists} "$INSTDIR\runtime"
        !insertmacro Refuse "Some of Gridquote's files are in use. Restart Windows and try again."
    ${EndIf}
    Delete "$SMPROGRAMS\Gridquote.lnk"
    DeleteRegKey HKCU "${RUN_KEY}"
    DeleteRegKey HKCU "${UNINSTALL_KEY}"
    Delete "$INSTDIR\${UNINSTALLER}"
    RMDir "$INSTDIR"
    SetDetailsPrint textonly
SectionEnd
