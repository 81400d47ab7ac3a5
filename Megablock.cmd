@echo off
rem Double-click to start Megablock. ASCII only: cmd reads this file in the console's code page.
setlocal
title Megablock
rem pushd, because cd cannot enter a network folder.
pushd "%~dp0"
if not exist run.py goto not_unpacked

rem Each is tried, because the "python" that comes with Windows only points to the Store.
rem tomllib came with 3.11, so an older Python is passed over.
for %%P in ("py -3.14" "py -3.13" "py -3.12" "py -3.11" "python" "python3" "py -3") do (
    set "MEGABLOCK_PYTHON=%%~P"
    call %%~P -c "import tomllib" <nul >nul 2>&1 && goto found
)
echo Megablock needs Python 3.11 or newer, and none was found.
echo Install the 64-bit Python 3.13 from https://www.python.org/downloads/
echo and double-click this file again.
goto failed

:not_unpacked
echo run.py is not beside this file. If this is a ZIP file, extract all of it first.
goto failed

:found
rem If this Python will not do, run.py looks for one that will.
call %MEGABLOCK_PYTHON% run.py --any-python %*
if not "%errorlevel%"=="0" goto failed
popd
exit /b 0

:failed
popd
echo.
pause
exit /b 1
