@echo off
rem Runs phdmd. PHDMD_JAVA_OPTS adds flags for Java, and PHDMD_CLASSPATH jars with plug-ins.
setlocal
set "PHDMD_JAVA=java"
if defined JAVA_HOME set "PHDMD_JAVA=%JAVA_HOME%\bin\java"
set "PHDMD_PATH=%~dp0lib\phdmd.jar"
if defined PHDMD_CLASSPATH set "PHDMD_PATH=%PHDMD_PATH%;%PHDMD_CLASSPATH%"
rem Java refuses two collectors, so ours is only named if the user names none.
set "PHDMD_GC=-XX:+UseSerialGC"
set "PHDMD_FLAGS=. %PHDMD_JAVA_OPTS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS% %_JAVA_OPTIONS%"
set PHDMD_FLAGS | findstr /r "XX:.Use[A-Za-z0-9]*GC" >nul && set "PHDMD_GC="
"%PHDMD_JAVA%" -XX:+IgnoreUnrecognizedVMOptions --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow %PHDMD_GC% -XX:MaxRAMPercentage=60 %PHDMD_JAVA_OPTS% -cp "%PHDMD_PATH%" org.phdmd.experiments.Main %*
exit /b %ERRORLEVEL%
