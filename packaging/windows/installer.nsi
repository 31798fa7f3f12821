; The installer: for one user, with no administrator's rights and no internet. build.py runs it.
; Silently: setup.exe /S [/D=folder]. The status is 2 if nothing was installed. The Spanish is machine-made.

Target ${TARGET}
SetCompressor /SOLID lzma
SetCompressorDictSize 32 ; MB: enough to span the two programs, which are nearly the same, and the two OpenBLAS
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Headrace"
!define CLASSES "Software\Classes"
!define STUDY "Headrace.Study"
!define MENU "$SMPROGRAMS\Headrace"
!define OPEN '"$INSTDIR\Headrace.exe" "%1"'

Name "Headrace"
BrandingText "Headrace ${VERSION}"
OutFile "${SETUP}"
InstallDir "$LOCALAPPDATA\Programs\Headrace"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName "Headrace"
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileDescription "Headrace setup"
VIAddVersionKey /LANG=0 LegalCopyright "Free software under the MIT licence"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "$(Introduction)"
!define MUI_FINISHPAGE_RUN "$INSTDIR\Headrace.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(StudiesStay)"
!define MUI_PAGE_CUSTOMFUNCTION_LEAVE RefuseUnwritable
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

; NSIS takes the language of Windows, and otherwise the first.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Spanish

!macro Words name english spanish
  LangString ${name} ${LANG_ENGLISH} "${english}"
  LangString ${name} ${LANG_SPANISH} "${spanish}"
!macroend
!insertmacro Words Introduction \
  "Headrace works out the flow, power and energy of a small hydropower site.$\n$\nIt is installed for you alone, and needs no administrator and no internet. An older version is replaced, and your studies are kept." \
  "Headrace calcula el caudal, la potencia y la energía de una pequeña central hidroeléctrica.$\n$\nSe instala solo para usted, sin administrador ni internet. Reemplaza cualquier versión anterior y conserva sus estudios."
!insertmacro Words StudiesStay \
  "Headrace will be removed. Your studies and reports are kept." \
  "Se desinstalará Headrace. Sus estudios e informes se conservan."
!insertmacro Words StillOpen \
  "Headrace is open. Save your study, close Headrace, and press Retry." \
  "Headrace está abierto. Guarde su estudio, cierre Headrace y pulse Reintentar."
!insertmacro Words OldWindows \
  "Headrace needs 64-bit Windows 10 (version 1809 or later) or Windows 11." \
  "Headrace necesita Windows 10 de 64 bits (versión 1809 o posterior) o Windows 11."
!insertmacro Words Unwritable \
  "You may not write in $INSTDIR. Choose a folder of your own." \
  "No tiene permiso para escribir en $INSTDIR. Elija una carpeta propia."
!insertmacro Words StudyKind "Headrace study" "Estudio de Headrace"
!insertmacro Words Manual "Headrace manual" "Manual de Headrace"
!insertmacro Words Prompt "Headrace command prompt" "Línea de comandos de Headrace"

; A program that is running cannot be opened for writing.
!macro WaitUntilClosed program
  ${DoWhile} ${FileExists} "${program}"
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillOpen)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro RefreshExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastBuild} 17763 ; the oldest that Qt 6 runs on
    MessageBox MB_ICONSTOP "$(OldWindows)" /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Function RefuseUnwritable
  ClearErrors
  CreateDirectory "$INSTDIR"
  GetTempFileName $0 "$INSTDIR"
  ${If} ${Errors}
    MessageBox MB_ICONEXCLAMATION "$(Unwritable)" /SD IDOK
    Abort
  ${EndIf}
  Delete "$0"
FunctionEnd

Section
  Call RefuseUnwritable
  !insertmacro WaitUntilClosed "$INSTDIR\Headrace.exe"
  !insertmacro WaitUntilClosed "$INSTDIR\headrace-cli.exe"

  ; Only the older version's own uninstaller knows its files. With _?= it is waited for, and cannot delete itself.
  ReadRegStr $1 HKCU "${ENTRY}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\Uninstall.exe"
    !insertmacro WaitUntilClosed "$1\Headrace.exe"
    !insertmacro WaitUntilClosed "$1\headrace-cli.exe"
    ExecWait '"$1\Uninstall.exe" /S _?=$1'
    Delete "$1\Uninstall.exe"
    RMDir "$1"
  ${EndIf}

  ; The uninstaller comes first, so that an installation that was cut short can be removed.
  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  WriteRegStr HKCU "${ENTRY}" DisplayName "Headrace"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\Headrace.exe"
  WriteRegStr HKCU "${ENTRY}" Publisher "Headrace"
  WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${SIZE_KB}
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
  File /r "${PROGRAM}"

  WriteRegStr HKCU "${CLASSES}\.headrace" "" "${STUDY}"
  WriteRegStr HKCU "${CLASSES}\${STUDY}" "" "$(StudyKind)"
  WriteRegStr HKCU "${CLASSES}\${STUDY}\DefaultIcon" "" "$INSTDIR\Headrace.exe,0"
  WriteRegStr HKCU "${CLASSES}\${STUDY}\shell\open\command" "" '${OPEN}'
  !insertmacro RefreshExplorer

  SetOutPath "$DOCUMENTS" ; where the shortcuts start
  CreateDirectory "${MENU}"
  CreateShortcut "${MENU}\Headrace.lnk" "$INSTDIR\Headrace.exe"
  CreateShortcut "${MENU}\$(Manual).lnk" "$INSTDIR\Manual.html"
  CreateShortcut "${MENU}\$(Prompt).lnk" "$SYSDIR\cmd.exe" '/k call "$INSTDIR\headrace-files\prompt.cmd"'
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed "$INSTDIR\Headrace.exe"
  !insertmacro WaitUntilClosed "$INSTDIR\headrace-cli.exe"
  SetOutPath "$TEMP"
  !include "${REMOVAL}"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"

  Delete "${MENU}\*Headrace*.lnk" ; in whichever language they were made
  RMDir "${MENU}"
  ReadRegStr $0 HKCU "${CLASSES}\.headrace" ""
  ${If} $0 == "${STUDY}"
    DeleteRegKey HKCU "${CLASSES}\.headrace"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${STUDY}"
  !insertmacro RefreshExplorer
  DeleteRegKey HKCU "${ENTRY}"
SectionEnd
