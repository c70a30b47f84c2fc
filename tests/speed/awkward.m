awkward ; A million nodes with binary values and awkward subscripts, for GT.M to extract and zstep to import.
 new i,k,v,odd
 set odd(0)="",odd(1)="""",odd(2)=$char(0),odd(3)=$char(1,255),odd(4)=",)=(",odd(5)=$char(10,13),odd(6)=" ",odd(7)=$char(200,130),odd(8)="E1"
 for i=1:1:1000000 do
 . set k=$select(i#10=0:-i/1000,i#10=1:i*1E12,i#10=2:"0"_i,i#10=3:i_".0",i#10=4:1/i*1E-20,1:i_odd(i#9))
 . set v=$select(i#7=0:"",i#7=1:i/8,i#7=2:$char(i#256,i\256#256,i*7#256,34,0)_"bin",i#7=3:"-0",1:"NAME"_i_"^F^2800115^"_odd(i#9))
 . if i#3=0 set ^A(k)=v quit
 . if i#3=1 set ^%Bq(i#1000,k,"x"_odd(i#9))=v quit
 . set ^C9(i#50_odd(i#9),k)=v
 set v="" for i=0:1:255 set v=v_$char(i)
 set ^Z=v,^Z(v)=1,k="" for i=1:1:4096 set k=k_v
 set ^Z("big")=k,^Z("zeros")=$translate($justify("",70000)," ",$char(0)),^Z(1E46)=-1E-43,^Z(123456789012345678)="1234567890123456789"
 quit
